import { address, useAnswer } from "../api/client";
import type { Dataset, Station } from "../api/types";
import { Loaded } from "../controls";
import type { ViewProps } from "../view";
import { Future } from "./Future";
import { Historical } from "./Historical";

export function StationPanel({ view, change, datasets }: ViewProps & { datasets: Dataset[] }) {
  const path = `stations/${encodeURIComponent(view.station)}`;
  return (
    <Loaded answer={useAnswer<Station>(address(path))}>
      {(station) => (
        <>
          <h2>{station.name}</h2>
          <p class="facts">{facts(station).filter(Boolean).join(" · ")}</p>
          <Historical view={view} change={change} path={`${path}/idf`} />
          <Future view={view} change={change} path={`${path}/projection`} datasets={datasets} />
        </>
      )}
    </Loaded>
  );
}

function facts(station: Station): (string | null)[] {
  return [
    station.id,
    station.province,
    `${station.lat.toFixed(2)}, ${station.lon.toFixed(2)}`,
    station.elevation_m === null ? null : `${station.elevation_m} m`,
    `${station.record_years} years, ${station.first_year}–${station.last_year}`,
  ];
}
