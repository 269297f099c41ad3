// The results that the assets can be coloured and ranked by.
import type { Doc } from "../api/types";
import { scenarioLabel } from "../future/choices";
import { t } from "../language";
import { decimal, NOTHING, percent } from "../language/numbers";
import { RAMP } from "../map/depths";

export type Batch = Doc<"Batch">;
export type Asset = Batch["features"][number];

export interface Measure {
  name: string;
  label: string;
  text: (value: number | undefined) => string;
  of: (asset: Asset) => number | undefined;
  limits: (asset: Asset) => string;
  /** The highest first. Among chances that are all but certain, the shortest return period. */
  order: (one: Asset, other: Asset) => number;
  /** Each colour holds the values up to its break, and the last has the rest. */
  breaks: number[];
  colours: string[];
}

const LIMITS: Record<string, string[]> = {
  depth_mm: ["lower_mm", "upper_mm"],
  life_chance: ["life_lower", "life_upper"],
};
const CHANCE_BREAKS = [0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99];

const nameOf = ({ columns }: Batch, quantity: string, scenario: string | null = null) =>
  columns.find((one) => one.quantity === quantity && one.scenario === scenario)?.name ?? "";

/** A result that is text, such as the error. It may have been renamed, to keep clear of the file's own columns. */
export const textOf = (batch: Batch, asset: Asset, quantity: string) =>
  String(asset.properties[nameOf(batch, quantity)] ?? "");

/** By the file's ID column, or else its first. */
export function labeller({ columns, features }: Batch): (asset: Asset, at: number) => string {
  const own = Object.keys(features[0]!.properties).filter((key) => !columns.some(({ name }) => name === key));
  const key =
    own.find((one) => /(^|[^a-z])(id|no)($|[^a-z])/i.test(one)) ?? own.find((one) => !/^(lat|lon|[xy]$)/i.test(one));
  return (asset, at) => String((key && asset.properties[key]) || (asset.id ?? at + 1));
}

export function measuresOf(batch: Batch): Measure[] {
  const quantity = batch.provenance.options.product === "risk" ? "life_chance" : "depth_mm";
  const isChance = quantity === "life_chance";
  const text = (value: number | undefined) =>
    value === undefined
      ? NOTHING
      : isChance
        ? percent(value, value < 0.095 || value > 0.99 ? 1 : 0)
        : decimal(value, 1);
  const reader = (name: string) => (asset: Asset) => (asset.properties[name] as number | null) ?? undefined;
  const columns = batch.columns.filter((one) => one.quantity === quantity);
  // One scale for every scenario, so that their maps can be compared.
  const breaks = isChance ? CHANCE_BREAKS : evenBreaks(columns.flatMap(({ name }) => batch.features.map(reader(name))));
  const order = (name: string, scenario: string | null) => {
    const [value, years] = [reader(name), reader(nameOf(batch, "return_period_yr", scenario))];
    return (one: Asset, other: Asset) => value(other)! - value(one)! || years(one)! - years(other)! || 0;
  };
  return columns.map(({ name, scenario }) => ({
    name,
    label: labelOf(scenario),
    text,
    of: reader(name),
    order: order(name, scenario),
    limits: (asset) => LIMITS[quantity]!.map((end) => text(reader(nameOf(batch, end, scenario))(asset))).join(" – "),
    breaks,
    colours: RAMP.slice(0, breaks.length + 1),
  }));
}

const labelOf = (scenario: string | null) =>
  !scenario ? t("Today") : scenario === "historical" ? t("Unchanged climate") : scenarioLabel(scenario);

/** In logs. */
function evenBreaks(values: (number | undefined)[]): number[] {
  const sorted = Float64Array.from(values.filter((one) => one !== undefined)).sort();
  if (!sorted.length) return [];
  const [low, high] = [sorted[0]!, sorted.at(-1)!];
  const steps = RAMP.slice(1).map((_, at) => low * (high / low) ** ((at + 1) / RAMP.length));
  return [...new Set(steps.map((depth) => Number(depth.toPrecision(2))))];
}
