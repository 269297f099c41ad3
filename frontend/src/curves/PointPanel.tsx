import { address, useAnswer } from "../api/client";
import type { Dataset, Site, Table } from "../api/types";
import { Loaded } from "../controls";
import { parsePlace } from "../map/place";
import type { ViewProps } from "../view";
import { CurveTable } from "./CurveTable";
import { Future } from "./Future";
import { Curves, QuantityChoice } from "./Historical";
import { Sources, Warnings } from "./notes";
import { amount, column, quantityNamed } from "./quantity";

export function PointPanel({ view, change, datasets }: ViewProps & { datasets: Dataset[] }) {
  const place = parsePlace(view.point);
  const answer = useAnswer<Table>(place ? address("point/idf", place) : null);
  if (!place)
    return <Loaded answer={{ error: "This link's place is not a latitude and a longitude." }}>{() => null}</Loaded>;
  return (
    <>
      <h2>
        {place.lat}, {place.lon}
      </h2>
      <Loaded answer={answer}>
        {(table) => (
          <>
            {table.site && <Accuracy site={table.site} />}
            <section aria-label="Historical">
              <h3>Historical</h3>
              <div class="controls">
                <QuantityChoice view={view} change={change} />
              </div>
              <Warnings warnings={table.warnings} />
              <Curves name="Historical" table={table} quantity={quantityNamed(view.quantity)} />
              <Sources provenance={table.provenance} path="point/idf" parameters={place} />
            </section>
            {table.site && <Neighbours view={view} change={change} table={table} site={table.site} />}
            <Future view={view} change={change} path="point/projection" datasets={datasets} place={place} />
          </>
        )}
      </Loaded>
    </>
  );
}

function Accuracy({ site }: { site: Site }) {
  const errors = site.scores.map(
    ({ group, error_percent, stations }) =>
      `${error_percent.toFixed(1)}% ${group ? `in ${group}` : "overall"} (${stations} tested)`,
  );
  return (
    <p class="facts">
      Estimated from gauges, the nearest {Math.round(site.station_km)} km away.{" "}
      {errors.length > 0 && `At stations left out of it, this grid is off on average by ${errors.join(", and ")}.`}
    </p>
  );
}

function Neighbours({ view, change, table, site }: ViewProps & { table: Table; site: Site }) {
  const quantity = quantityNamed(view.quantity);
  const last = table.return_periods_yr.length - 1;
  const columns = [{ name: "This place", depth_mm: table.depth_mm }, ...site.nearest_stations].map(
    ({ name, depth_mm }) => ({
      heading: name,
      cells: column(quantity.of(depth_mm, table), last).map((value) => ({ text: amount(value), notes: [] })),
    }),
  );
  return (
    <section aria-label="Nearest stations">
      <h3>Nearest stations</h3>
      <ul class="neighbours">
        {site.nearest_stations.map(({ id, name, distance_km, record_years }) => (
          <li key={id}>
            <button type="button" onClick={() => change({ station: id, point: "" })}>
              {name}
            </button>{" "}
            {Math.round(distance_km)} km, {record_years} years
          </li>
        ))}
      </ul>
      <CurveTable
        caption={`Their own ${table.return_periods_yr[last]}-year ${quantity.title.toLowerCase()}`}
        durations={table.durations_min}
        columns={columns}
      />
    </section>
  );
}
