// What the search offers for some text: coordinates, towns with their gauges, and stations.
import { useEffect, useState } from "preact/hooks";
import type { Doc } from "../api/types";
import { useAnswer } from "../api/useAnswer";
import { t } from "../language";
import { decimal } from "../language/numbers";
import type { View } from "../view";
import { parsePlace, placeCode, placeText } from "./place";
import { aboutStation, type Station } from "./stations";
import { usePointName } from "./towns";

interface Match {
  name: string;
  about: string;
  place: Partial<View>;
}

const [TOWNS_SHOWN, STATIONS_SHOWN, NEARBY_SHOWN] = [8, 20, 4];
const PAUSE_MS = 150;
const fold = (text: string) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export function useMatches(text: string, own: Station[]): { matches: Match[]; status?: string; similar?: string[] } {
  const place = parsePlace(text);
  const near = usePointName(place);
  const [asked, ask] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => ask(text), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  const call = (path: string, limit: number) =>
    text && !place && asked === text ? { path, query: { q: text, limit } } : null;
  const stations = useAnswer<Doc<"StationPage">>(call("stations", STATIONS_SHOWN));
  const towns = useAnswer<Doc<"Towns">>(call("places", TOWNS_SHOWN));
  if (place) return { matches: [{ name: placeText(place), about: near ?? "", place: { point: placeCode(place) } }] };
  if (!stations.data || !towns.data)
    return { matches: [], status: text && ((stations.failure ?? towns.failure)?.message ?? t("Searching…")) };

  const words = fold(text).split(/\s+/);
  const mine = own.filter(({ name, id }) => id === text || words.every((word) => fold(name).includes(word)));
  const [named, places] = [propertiesOf(stations.data), propertiesOf(towns.data)];
  const matches = [...mine.map((one) => stationMatch(one)), ...ordered(text, named, places)];
  const more = stations.data.total - named.length + towns.data.total - places.length;
  if (!matches.length) {
    const status = t("No town or station matches. Click the map, or type coordinates.");
    return { matches, status, similar: towns.data.similar };
  }
  const counts = t("Places: {places}. Stations: {stations}.", {
    places: towns.data.total,
    stations: stations.data.total + mine.length,
  });
  return { matches, status: more ? `${counts} ${t("Not all are listed. Type more, or add the province.")}` : counts };
}

const isSound = ({ record_years, last_year = 0 }: Station) => record_years >= 20 && last_year >= 2000;

const propertiesOf = <T>({ features }: { features: { properties: T }[] }) => features.map((one) => one.properties);

/** The best town, then the stations that match, its other gauges, and the other towns. */
function ordered(text: string, stations: Station[], [town, ...others]: Doc<"Town">[]): Match[] {
  const named = stations.map((one) => stationMatch(one));
  if (!town) return named;
  const isNamed = ({ id }: Station) => stations.some((one) => one.id === id);
  const nearby = town.stations
    .filter((one) => !isNamed(one))
    .slice(0, NEARBY_SHOWN)
    .map((one) => stationMatch(one, t("{km} km from {town}", { km: decimal(one.distance_km!, 0), town: town.name })));
  // A station leads if it was asked for exactly, or is the town's only one and a sound one. Otherwise the town does.
  const isTyped = (name = "") => fold(name) === fold(text);
  const isAsked = isTyped(stations[0]?.id) || (isTyped(stations[0]?.name) && !isTyped(town.name));
  const leading =
    isAsked || (stations.length === 1 && town.stations.some((one) => isNamed(one) && isSound(one))) ? 1 : 0;
  return [...named.slice(0, leading), townMatch(town), ...named.slice(leading), ...nearby, ...others.map(townMatch)];
}

const stationMatch = (station: Station, away?: string): Match => ({
  name: station.name,
  about: [aboutStation(station), away].filter(Boolean).join(" · "),
  place: { station: station.id },
});

function townMatch(town: Doc<"Town">): Match {
  const name = `${town.name}, ${town.province}`;
  return { name, about: `${t("Place")} · ${placeText(town, 2)}`, place: { point: placeCode(town), name } };
}
