import type { Projection, Scenario, Table } from "../api/types";
import { Choice } from "../controls";
import type { ViewProps } from "../view";
import { CurvePlot } from "./CurvePlot";
import { CurveTable, periodColumn, type Column } from "./CurveTable";
import { Curves } from "./Historical";
import { Warnings } from "./notes";
import { amount, change as percent, column, quantityNamed, type Quantity } from "./quantity";

/** From blue to red as the forcing rises, which a scenario's last two digits give. */
function colour(name: string): string {
  const forcing = Number(name.slice(-2));
  return forcing < 30 ? "#0072b2" : forcing < 50 ? "#009e73" : forcing < 80 ? "#e69f00" : "#d55e00";
}

export function Scenarios({ view, change, projection }: ViewProps & { projection: Projection }) {
  const { historical, scenarios, period } = projection;
  const quantity = quantityNamed(view.quantity);
  const named = Object.entries(scenarios);
  const periods = historical.return_periods_yr.map(String);
  const at = periods.includes(view.compare) ? periods.indexOf(view.compare) : periods.length - 1;
  const [detailed, detail] = named.find(([name]) => name === view.scenario) ?? named.at(-1)!;
  const line = (table: Table) => column(quantity.of(table.depth_mm, table), at);
  const limits = historical.confidence ? `, ${100 * historical.confidence}% limits` : "";
  const spread = named.some(([, { members }]) => members.length > 1);
  return (
    <>
      {named.map(([, { label, warnings }]) => (
        <Warnings about={label} warnings={warnings} />
      ))}
      <div class="controls">
        <Choice
          label="Compare scenarios at"
          value={periods[at]!}
          options={periods.map((years) => [years, `${years} years`])}
          onChange={(compare) => change({ compare })}
        />
      </div>
      <div class="pair">
        <CurveTable
          caption={`${periods[at]}-year ${quantity.title.toLowerCase()} in ${period}${spread ? ": median and range of the models" : ""}`}
          durations={historical.durations_min}
          columns={[
            { ...periodColumn(historical, at, quantity), heading: `Historical (GEV${limits})` },
            ...named.map(([, scenario]) => scenarioColumn(scenario, historical, at, quantity)),
          ]}
        />
        <CurvePlot
          title={quantity.title}
          durations={historical.durations_min}
          lines={[
            { label: "Historical", colour: "#333333", values: line(historical), dashed: true },
            ...named.map(([name, table]) => ({ label: table.label, colour: colour(name), values: line(table) })),
          ]}
        />
      </div>
      <div class="controls">
        <Choice
          label="Every return period for"
          value={detailed}
          options={named.map(([name, { label }]) => [name, label])}
          onChange={(scenario) => change({ scenario })}
        />
      </div>
      <Curves name={`${detail.label}, ${period}`} table={detail} quantity={quantity} />
    </>
  );
}

function scenarioColumn(scenario: Scenario, historical: Table, at: number, quantity: Quantity): Column {
  const [least, most] = [scenario.min_mm, scenario.max_mm].map((grid) => column(quantity.of(grid, scenario), at));
  const cells = periodColumn(scenario, at, quantity).cells.map((cell, row) => {
    const change = percent(scenario.depth_mm[row]?.[at], historical.depth_mm[row]?.[at]);
    const range = scenario.members.length > 1 ? [`${amount(least?.[row])}–${amount(most?.[row])}`] : [];
    return { ...cell, notes: [change, ...range] };
  });
  return { heading: scenario.label, cells };
}
