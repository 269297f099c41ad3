// The stations that the map and the search offer.
import { useMemo } from "preact/hooks";
import { send } from "../api/client";
import type { Doc } from "../api/types";
import { useMine, useOutcome } from "../api/useAnswer";
import { t, type Phrase } from "../language";
import { yearsText } from "../language/numbers";

export type Station = Doc<"Station"> & {
  record_years: number;
  first_year?: number;
  last_year?: number;
  role?: Doc<"OwnStation">["role"];
};

/** Kinds differ in size or shape, so colour is never needed to tell them apart. */
export const KINDS = {
  short: "Under 20 years",
  medium: "20 to 39 years",
  long: "40 years or more",
  own: "Mine",
  shared: "Shared with me",
} satisfies Record<string, Phrase>;

export function kindOf({ role, record_years }: Station): keyof typeof KINDS {
  if (role) return role === "owner" ? "own" : "shared";
  return record_years < 20 ? "short" : record_years < 40 ? "medium" : "long";
}

export const aboutStation = (station: Station) =>
  [
    station.province,
    station.role ? t(KINDS[kindOf(station)]) : station.id,
    yearsText(station.record_years),
    station.last_year && `${station.first_year}–${station.last_year}`,
  ]
    .filter(Boolean)
    .join(" · ");

export const usePublicStations = () =>
  useOutcome("stations", async () => {
    const stations: Station[] = [];
    for (let offset: number | null = 0; offset !== null;) {
      const page: Doc<"StationPage"> = await send({ path: "stations", query: { offset }, fresh: true });
      stations.push(...page.features.map((feature) => feature.properties));
      offset = page.next_offset;
    }
    return stations;
  });

export function useOwnStations(): Station[] {
  const { data } = useMine<Doc<"OwnStations">>("me/stations");
  return useMemo(() => data?.stations ?? [], [data]);
}
