import { address, useAnswer } from "../api/client";
import type { Table } from "../api/types";
import { Choice, Loaded } from "../controls";
import type { ViewProps } from "../view";
import { COLOURS, CurvePlot } from "./CurvePlot";
import { CurveTable, periodColumn } from "./CurveTable";
import { Equations, Sources, Warnings } from "./notes";
import { column, quantityNamed, type Quantity } from "./quantity";

export function Historical({ view, change, path }: ViewProps & { path: string }) {
  const parameters = { dist: view.dist };
  const answer = useAnswer<Table>(address(path, parameters));
  return (
    <section aria-label="Historical">
      <h3>Historical</h3>
      <div class="controls">
        <QuantityChoice view={view} change={change} />
        <Choice
          label="Distribution"
          value={view.dist}
          options={[
            ["gev", "GEV, as IDF_CC fits it"],
            ["gumbel", "Gumbel, as ECCC fits it"],
          ]}
          onChange={(dist) => change({ dist })}
        />
      </div>
      <Loaded answer={answer}>
        {(table) => (
          <>
            <Warnings warnings={table.warnings} />
            <Curves name="Historical" table={table} quantity={quantityNamed(view.quantity)} />
            <Sources provenance={table.provenance} path={path} parameters={parameters} />
          </>
        )}
      </Loaded>
    </section>
  );
}

export function QuantityChoice({ view, change }: ViewProps) {
  return (
    <Choice
      label="Show"
      value={view.quantity}
      options={[
        ["intensity", "Intensity (mm/h)"],
        ["depth", "Depth (mm)"],
      ]}
      onChange={(quantity) => change({ quantity })}
    />
  );
}

/** A whole table: every return period, as numbers, as a plot and as equations. */
export function Curves({ name, table, quantity }: { name: string; table: Table; quantity: Quantity }) {
  const values = quantity.of(table.depth_mm, table);
  const limits = table.confidence ? `, with ${100 * table.confidence}% limits` : "";
  return (
    <>
      <div class="pair">
        <CurveTable
          caption={`${name}: ${quantity.title.toLowerCase()}${limits}`}
          durations={table.durations_min}
          columns={table.return_periods_yr.map((_, at) => periodColumn(table, at, quantity))}
        />
        <CurvePlot
          title={quantity.title}
          durations={table.durations_min}
          lines={table.return_periods_yr.map((years, at) => ({
            label: `${years} yr`,
            colour: COLOURS[at % COLOURS.length]!,
            values: column(values, at),
          }))}
        />
      </div>
      <Equations table={table} />
    </>
  );
}
