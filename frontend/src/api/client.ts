import { useEffect, useState } from "preact/hooks";
import type { Problem, Station, StationPage } from "./types";

export type Parameters = Record<string, string | number>;

/** Both fields are absent while the request is on its way. */
export interface Answer<T> {
  data?: T;
  error?: string;
}

/** Relative, because a deployed site lives under its stage's name. Empty parameters are left out. */
export function address(path: string, parameters: Parameters = {}): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== "");
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `v1/${path}${query && "?"}${query}`;
}

export async function getJson<T>(url: string): Promise<T> {
  const response = await fetch(url).catch(() => {
    throw new Error("The server cannot be reached. Check that it is running, and try again.");
  });
  if (response.ok) return response.json();
  const problem: Partial<Problem> = await response.json().catch(() => ({}));
  throw new Error(problem.detail ?? `The server answered with status ${response.status}. Try again.`);
}

export async function getStations(url: string): Promise<Station[]> {
  const stations: Station[] = [];
  for (let offset: number | null = 0; offset !== null;) {
    const page: StationPage = await getJson(`${url}?offset=${offset}`);
    stations.push(...page.features.map((feature) => feature.properties));
    offset = page.next_offset;
  }
  return stations;
}

/** The answer for this address and no other: old numbers are never shown under new choices. */
export function useAnswer<T>(url: string | null, get: (url: string) => Promise<T> = getJson): Answer<T> {
  const [held, hold] = useState<Answer<T> & { url?: string }>({});
  useEffect(() => {
    if (url === null) return;
    let wanted = true;
    get(url).then(
      (data) => wanted && hold({ url, data }),
      (error: Error) => wanted && hold({ url, error: error.message }),
    );
    return () => void (wanted = false);
  }, [url]);
  return held.url === url ? held : {};
}
