import { address, getStations, useAnswer } from "./api/client";
import type { Datasets, Station } from "./api/types";
import { Loaded } from "./controls";
import { PointPanel } from "./curves/PointPanel";
import { StationPanel } from "./curves/StationPanel";
import { StationMap } from "./map/StationMap";
import { StationSearch } from "./map/StationSearch";
import { useView } from "./view";

export function App() {
  const { view, change } = useView();
  const stations = useAnswer(address("stations"), getStations);
  const datasets = useAnswer<Datasets>(address("datasets")).data?.datasets ?? [];
  const pick = (station: string) => change({ station, point: "" });
  const pickPlace = (point: string) => change({ station: "", point });
  const exampleOnly = datasets.some((dataset) => dataset.kind === "stations" && dataset.example);
  return (
    <>
      <header>
        <h1>idfcast</h1>
        <p>Rainfall intensity-duration-frequency curves for Canada, today and to 2100</p>
        <nav>
          <a href={address("openapi.json")}>API</a>
          <a href="licences.txt">Licences</a>
        </nav>
      </header>
      <main>
        <section class="finder" aria-label="Find a place">
          <StationSearch onPick={pick} onPickPlace={pickPlace} />
          <StationMap
            stations={stations.data}
            chosen={view.station}
            point={view.point}
            onPick={pick}
            onPickPlace={pickPlace}
          />
        </section>
        <section class="panel">
          {view.station ? (
            <StationPanel view={view} change={change} datasets={datasets} />
          ) : view.point ? (
            <PointPanel view={view} change={change} datasets={datasets} />
          ) : (
            <Loaded answer={stations}>{(all) => <Welcome stations={all} exampleOnly={exampleOnly} />}</Loaded>
          )}
        </section>
      </main>
    </>
  );
}

function Welcome({ stations, exampleOnly }: { stations: Station[]; exampleOnly: boolean }) {
  return (
    <>
      <h2>Pick a place</h2>
      <p>
        Click a station or anywhere on land, or type a name, an ID or coordinates, to see the curves today and under
        climate change.
      </p>
      {exampleOnly ? (
        <p class="notice">
          Only the example, London, Ontario, is loaded. To load all of Canada's stations, run{" "}
          <code>idfcast refresh stations</code> and reload this page.
        </p>
      ) : (
        <p>{stations.length} stations are loaded.</p>
      )}
    </>
  );
}
