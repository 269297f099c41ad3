import type { Grid, Table } from "../api/types";

/** Depth or intensity: how to name it, and how to get it from a grid of depths. */
export interface Quantity {
  title: string;
  of: (depths: Grid, table: Table) => Grid;
}

const DEPTH: Quantity = { title: "Depth (mm)", of: (depths) => depths };
const INTENSITY: Quantity = {
  title: "Intensity (mm/h)",
  of: (depths, table) => depths.map((row, at) => row.map((depth) => depth && (depth * 60) / table.durations_min[at]!)),
};

export const quantityNamed = (name: string): Quantity => (name === "depth" ? DEPTH : INTENSITY);

export const column = (grid: Grid, at: number) => grid.map((row) => row[at] ?? null);

export const durationLabel = (minutes: number) => (minutes % 60 ? `${minutes} min` : `${minutes / 60} h`);

export const amount = (value: number | null | undefined) => (value == null ? "–" : value.toFixed(value < 1 ? 2 : 1));

export function change(future: number | null | undefined, past: number | null | undefined): string {
  if (!future || !past) return "";
  const percent = Math.round(100 * (future / past - 1));
  return `${percent < 0 ? "−" : "+"}${Math.abs(percent)}%`;
}
