import { useState } from "preact/hooks";
import { address, useAnswer } from "../api/client";
import type { StationPage } from "../api/types";
import { Loaded } from "../controls";

export function StationSearch({ onPick }: { onPick: (id: string) => void }) {
  const [text, setText] = useState("");
  const found = useAnswer<StationPage>(text.trim() ? address("stations", { q: text, limit: 8 }) : null);
  const pick = (id: string | undefined) => {
    if (id === undefined) return;
    setText("");
    onPick(id);
  };
  const submit = (event: Event) => {
    event.preventDefault();
    pick(found.data?.features[0]?.id);
  };
  return (
    <form class="search" role="search" onSubmit={submit}>
      <input
        type="search"
        aria-label="Search"
        placeholder="Station name or ID"
        maxLength={200}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      {text.trim() && (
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
