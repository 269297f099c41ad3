import { useState } from "preact/hooks";
import { address, useAnswer } from "../api/client";
import type { StationPage } from "../api/types";
import { Loaded } from "../controls";
import { parsePlace } from "./place";

interface Props {
  onPick: (id: string) => void;
  onPickPlace: (point: string) => void;
}

export function StationSearch({ onPick, onPickPlace }: Props) {
  const [text, setText] = useState("");
  const place = parsePlace(text);
  const searching = !place && text.trim() !== "";
  const found = useAnswer<StationPage>(searching ? address("stations", { q: text, limit: 8 }) : null);
  const pick = (id: string | undefined) => {
    if (id === undefined) return;
    setText("");
    onPick(id);
  };
  const submit = (event: Event) => {
    event.preventDefault();
    if (!place) return pick(found.data?.features[0]?.id);
    setText("");
    onPickPlace(`${place.lat},${place.lon}`);
  };
  return (
    <form class="search" role="search" onSubmit={submit}>
      <input
        type="search"
        aria-label="Search"
        placeholder="Station name, ID or latitude, longitude"
        maxLength={200}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      {place && (
        <ul>
          <li>
            <button type="submit">
              Curves at {place.lat}, {place.lon}
            </button>
          </li>
        </ul>
      )}
      {searching && (
        <Loaded answer={found}>
          {({ features }) => (
            <ul>
              {features.map(({ properties: station }) => (
                <li key={station.id}>
                  <button type="button" onClick={() => pick(station.id)}>
                    {station.name}{" "}
                    <small>
                      {station.province} · {station.id} · {station.record_years} years
                    </small>
                  </button>
                </li>
              ))}
              {!features.length && <li class="none">No station matches.</li>}
            </ul>
          )}
        </Loaded>
      )}
    </form>
  );
}
