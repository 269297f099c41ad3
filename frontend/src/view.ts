// The whole view lives in the address, so a link reproduces it and Back works.
import { signal } from "@preact/signals";

const DEFAULTS = {
  page: "",
  lang: "",
  // The place: a station, a point, or unsaved data, which may have a point and a name.
  station: "",
  point: "",
  name: "",
  tab: "historical",
  // Every table.
  dist: "regional",
  // The best estimate's climate, the years of the record to fit, and the table's rows.
  year: "",
  fit_years: "",
  durations: "",
  fits: "",
  quantity: "intensity",
  units: "mm",
  periods: "2,5,10,25,50,100",
  confidence: "0.9",
  data_versions: "",
  // The sections that are unfolded.
  open: "",
  // The return period and the duration that each tab looks at. `years` is the future's.
  today_years: "100",
  years: "100",
  simulated_years: "100",
  any_duration: "60",
  spread_duration: "60",
  record_duration: "60",
  // The future.
  show: "compared",
  period: "2051-2100",
  // With no method, the data choose. `stated` names the option that states the change, in place of climate models.
  method: "",
  stated: "",
  uplift: "18",
  warming: "2.5",
  warming_level: "2,3",
  rate: "7",
  climate: "",
  models: "",
  scenario: "",
  slow: "",
  // Storms and chances. A depth is in mm, whatever the units.
  shape: "chicago",
  storm_years: "100",
  storm_duration: "",
  storm_scenario: "historical",
  step: "",
  peak: "0.375",
  storm_depth: "",
  mass_curve: "",
  storm: "",
  depth: "",
  duration: "60",
  risk_years: "100",
  start: "2030",
  life: "50",
  // A by-law's curve, as text; and a package's name and study.
  curve: "",
  bylaw_scenario: "",
  project: "",
  study: "",
  // A simulation. Its files are attachments' IDs, and `reading` is their options as a query.
  record: "",
  fine: "",
  factors: "",
  reading: "",
  generator: "series",
  disaggregator: "knn",
  realizations: "100",
  finest: "",
  change: "",
  days: "2",
  keep: "1",
  simulated_scenario: "",
  simulated_depth: "",
  simulated_duration: "60",
  // Many places: the product, what rows that have none of their own take, and the column that colours the map.
  many: "assets",
  batch: "idf",
  batch_duration: "60",
  batch_years: "100",
  batch_crs: "",
  colour: "",
  // A map for a GIS is made once it has an area.
  map_scenario: "",
  area: "",
  // The map.
  map: "",
  background: "",
  layer: "",
  data: "",
};

export type View = typeof DEFAULTS;

const NAMES = Object.keys(DEFAULTS) as (keyof View)[];

// The server refuses other bad values. It never sees these.
const KNOWN: Partial<Record<keyof View, string[]>> = {
  quantity: ["intensity", "depth"],
  units: ["mm", "in"],
  background: ["street", "satellite"],
  stated: ["uplift", "warming", "warming_level"],
};

// A link leaves out what has its default, so it says whose defaults those are. The first version's links have no mark.
const VERSION = "2";
const FIRST_DEFAULTS: Partial<View> = { dist: "gev", method: "eqm", show: "tables" };
// Those links have one field where each tab now has its own.
const FIRST_NAMES: Record<string, Partial<View>> = {
  historical: { today_years: "years", any_duration: "duration" },
  future: { any_duration: "duration", spread_duration: "duration" },
  chances: { risk_years: "years" },
  record: { record_duration: "duration" },
  simulate: {
    simulated_years: "years",
    any_duration: "duration",
    simulated_scenario: "scenario",
    simulated_depth: "depth",
    simulated_duration: "duration",
  },
};
const hasPlace = (valueOf: (name: string) => unknown) => ["station", "point", "data"].some(valueOf);

export const THIS_YEAR = String(new Date().getFullYear());

function inAddress(): View {
  const given = new URLSearchParams(location.hash.slice(1));
  const usual = !given.has("v") && hasPlace((name) => given.get(name)) ? { ...DEFAULTS, ...FIRST_DEFAULTS } : DEFAULTS;
  const renamed = given.has("v") ? undefined : FIRST_NAMES[given.get("tab") ?? DEFAULTS.tab];
  const valueOf = (name: keyof View) => {
    const value = given.get(name) ?? given.get(renamed?.[name] ?? name) ?? "";
    return value && (KNOWN[name]?.includes(value) ?? true) ? value : usual[name];
  };
  const found = Object.fromEntries(NAMES.map((name) => [name, valueOf(name)])) as View;
  // In the first version, a depth unfolded its own table.
  return renamed && found.simulated_depth ? { ...found, open: found.open || "likelihood" } : found;
}

export const view = signal(inAddress());
addEventListener("hashchange", () => (view.value = inAddress()));

export function link(changes: Partial<View>): string {
  const next = { ...view.value, ...changes };
  const isPlaced = hasPlace((name) => next[name as keyof View]);
  // So that the link gives the same numbers in any later year.
  if (isPlaced && next.dist === DEFAULTS.dist) next.year ||= THIS_YEAR;
  const set = NAMES.filter((name) => next[name] && next[name] !== DEFAULTS[name]).map((name) => [name, next[name]]);
  // Mail programs cut long links. What is left must not hold a gauge's name and place without its data.
  set.sort(([one], [other]) => Number(other === "data") - Number(one === "data"));
  return `#${new URLSearchParams(isPlaced ? [["v", VERSION], ...set] : set)}`.replaceAll("%2C", ",");
}

/** With `quietly`, Back passes over the change. */
export function change(changes: Partial<View>, quietly = false) {
  const address = link(changes);
  if (address !== link({})) history[quietly ? "replaceState" : "pushState"](null, "", address);
  view.value = inAddress();
}

/** The changes that put one place, or none, on the map's page. */
export const only = (place: Partial<View>): Partial<View> => ({
  page: "",
  station: "",
  point: "",
  name: "",
  data: "",
  fit_years: "",
  curve: "",
  project: "",
  data_versions: "",
  record: "",
  fine: "",
  factors: "",
  reading: "",
  finest: "",
  ...place,
});

/** Whether the user has moved a field from its default. */
export const isSet = (name: keyof View) =>
  view.value[name] !== DEFAULTS[name] && !(name === "year" && view.value.year === THIS_YEAR);

/** A control's value and handler, for one of the view's fields. */
export const bound = (name: keyof View) => ({
  value: view.value[name],
  onChange: (value: string) => change({ [name]: value }),
});
