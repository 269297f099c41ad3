import type { Table } from "../api/types";
import { amount, column, durationLabel, type Quantity } from "./quantity";

export interface Column {
  heading: string;
  cells: { text: string; notes: string[]; warning?: string }[];
}

/** One return period of a table, with its limits and the warnings that name its cells. */
export function periodColumn(table: Table, at: number, quantity: Quantity): Column {
  const years = table.return_periods_yr[at];
  const [lower, upper] = [table.lower_mm, table.upper_mm].map((grid) => grid && quantity.of(grid, table));
  const cells = column(quantity.of(table.depth_mm, table), at).map((value, row) => ({
    text: amount(value),
    notes: lower && upper ? [`${amount(lower[row]?.[at])}–${amount(upper[row]?.[at])}`] : [],
    warning: table.warnings.find(({ cells }) =>
      cells.some((cell) => cell.duration_min === table.durations_min[row] && cell.return_period_yr === years),
    )?.message,
  }));
  return { heading: `${years} yr`, cells };
}

interface Props {
  caption: string;
  durations: number[];
  columns: Column[];
}

export function CurveTable({ caption, durations, columns }: Props) {
  return (
    <div class="scrolls">
      <table>
        <caption>{caption}</caption>
        <thead>
          <tr>
            <th scope="col">Duration</th>
            {columns.map(({ heading }) => (
              <th scope="col">{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {durations.map((minutes, row) => (
            <tr>
              <th scope="row">{durationLabel(minutes)}</th>
              {columns
                .map(({ cells }) => cells[row]!)
                .map(({ text, notes, warning }) => (
                  <td class={warning && "flagged"} title={warning}>
                    <span>{text}</span>
                    {notes.map((note) => (
                      <small>{note}</small>
                    ))}
                  </td>
                ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
