// A station, an ungauged place and unsaved data take the same products, by different routes.
import { isOwnStation, type Call, type Query } from "../api/client";
import type { Doc } from "../api/types";
import { choicesOf, takesPlace, valueName, type Product } from "../declared";
import { t } from "../language";
import { placeCode, placeText, type Place } from "../map/place";
import { isSet, THIS_YEAR, view } from "../view";

export const BEST = "regional";
/** In place of a fit: the by-law's curve. */
export const GIVEN = "given";
// These tabs are about our own curves, whatever the others use.
const OF_OURS = ["record", "simulate", "bylaw"];

export interface Subject {
  name: string;
  /** With the name, it tells the place from any other. */
  code: string;
  place?: Place;
  /** Absent at an ungauged place. */
  maxima?: Doc<"Maxima">;
  /** The climate datasets that reach the place, best first, and the one in force. */
  climates: Doc<"Dataset">[];
  climate?: Doc<"Dataset">;
  hasGauge: boolean;
  /** The choices in force, of those on offer here. */
  dist: string;
  method: string;
  /** What to ask of the climate data. Empty leaves the choice to the server. */
  dataset: string;
  models: string;
  /** Says where a choice that was made elsewhere cannot be had here, and what stands in for it. */
  swaps: { fit?: string; future: string[] };
  /** A slow method goes as a job in any case. */
  call: (product: Product, query: Query, asJob?: boolean) => Call;
}

interface Facts extends Pick<Subject, "name" | "place" | "maxima"> {
  station?: string;
  datasets: Doc<"Dataset">[];
}

const hasRain = ({ variables }: Doc<"Dataset">) => variables.includes("rx1day");

/** Whether it has what the method needs. With no method, the data choose one. */
export const suits = (dataset: Doc<"Dataset">, method: string) =>
  !method || (method === "temperature" ? dataset.variables.some((one) => one !== "rx1day") : hasRain(dataset));

function fitFor(hasGauge: boolean, place?: Place): [dist: string, swap?: string] {
  const isUnusable = view.value.dist === GIVEN && (!view.value.curve || OF_OURS.includes(view.value.tab));
  const dist = isUnusable ? BEST : view.value.dist;
  // A gauge can be pooled only once its place is known.
  if (dist === BEST && !place)
    return ["linked", t("The best estimate needs the gauge’s place, so the linked fit is used.")];
  if (dist === "linked" && !hasGauge) return ["gev", t("The linked fit needs a gauge, so GEV is used here.")];
  if (view.value.dist === GIVEN && !view.value.curve)
    return [dist, t("The by-law’s curve was left at the last place, so the best estimate is used.")];
  return [dist];
}

export function subjectOf({ name, place, maxima, station, datasets }: Facts): Subject {
  const hasGauge = maxima !== undefined;
  const methodOf = (value: unknown) => choicesOf("method").find(({ name }) => name === value);
  const [dist, swap] = fitFor(hasGauge, place);
  const reaches = ([west = 0, south = 0, east = 0, north = 0]: number[]) =>
    place && place.lat >= south && place.lat <= north && place.lon >= west && place.lon <= east;
  const reaching = datasets.filter(({ kind, coverage }) => kind === "climate" && coverage.some(reaches));
  // The example is one model, so it comes after the built-in warming.
  const climates = [...reaching.filter(({ example }) => !example), ...reaching.filter(({ example }) => example)];
  const asked = hasGauge || !methodOf(view.value.method)?.needsGauge ? view.value.method : "eqm";
  const isElsewhere = place && datasets.some((one) => one.name === view.value.climate && !climates.includes(one));
  const dataset = isElsewhere ? "" : view.value.climate;
  const climate = climates.find(({ name }) => name === dataset) ?? climates.find((one) => suits(one, asked));
  const hasModels = !isElsewhere && !climate?.built_in;
  const future = [
    isElsewhere &&
      t("{name} does not cover this place, so the best data for it are used.", { name: view.value.climate }),
    view.value.models &&
      !hasModels &&
      t("{name} alone cannot be had here, so all models are used.", { name: view.value.models }),
    asked !== view.value.method &&
      t("{name} needs a gauge, so EQM is used here.", { name: valueName("method", view.value.method) }),
  ];
  return {
    name,
    code: station ? (isOwnStation(station) ? "" : station) : place && name !== placeText(place) ? placeCode(place) : "",
    dataset,
    models: hasModels ? view.value.models : "",
    swaps: { fit: swap, future: future.filter((one) => typeof one === "string" && one) as string[] },
    place,
    maxima,
    climates,
    climate,
    hasGauge,
    dist,
    method: asked || (!climate || hasRain(climate) ? "eqm" : "temperature"),
    call(product, asked, asJob = methodOf(asked.method)?.slow) {
      const years = hasGauge ? view.value.fit_years : "";
      // A package has the given curve beside ours.
      if (dist === GIVEN && product !== "design" && !asked.dist) {
        const periods: Query = isSet("periods") ? {} : { return_periods: "" };
        const query = { at: place ? placeCode(place) : "", ...asked, ...periods };
        const job = asJob ? { product, station: "" } : undefined;
        return { path: product, method: "POST", body: { rainfall: view.value.curve }, query, job };
      }
      const query = {
        dist,
        confidence: view.value.confidence,
        years,
        data_versions: view.value.data_versions,
        ...yearQuery(product, asked.dist ?? dist),
        ...asked,
      };
      const job = asJob ? { product, station: station ?? "" } : undefined;
      if (station) return { path: `stations/${encodeURIComponent(station)}/${product}`, query, job };
      if (!maxima) return { path: `point/${product}`, query: { ...place, ...query }, job };
      const at = place && takesPlace(product) ? placeCode(place) : "";
      return { path: product, method: "POST", body: maxima, query: { at, ...query }, job };
    },
  };
}

export const climateYear = () => view.value.year || THIS_YEAR;

/** The published fits stay as their authors give them, and a record is checked in its own climate. */
const yearQuery = (product: Product, dist: unknown): Query =>
  dist !== BEST || product === "diagnostics" ? {} : { [product === "risk" ? "curves_year" : "year"]: climateYear() };

export const tableQuery = (): Query => ({ return_periods: view.value.periods, durations: view.value.durations });

/** From climate models, by the subject's method or by all of them. */
export function modelsQuery(subject: Subject, allMethods = false): Query {
  const [{ period, rate }, { dataset: climate, models }] = [view.value, subject];
  if (allMethods) return { period, climate, models, rate };
  const { method } = subject;
  if (subject.climate?.built_in && method === "temperature") return { period, climate: subject.climate.name, rate };
  // Only the server knows whether a dataset has a cell for the place, so it is left to choose what the user has not.
  return {
    period,
    climate,
    models,
    ...(method === "temperature" ? { method, rate } : { method: view.value.method && method }),
  };
}

export function futureQuery(subject: Subject): Query {
  const stated = view.value.stated as "" | "uplift" | "warming" | "warming_level";
  return stated
    ? { [stated]: view.value[stated], rate: stated === "uplift" ? "" : view.value.rate }
    : modelsQuery(subject);
}
