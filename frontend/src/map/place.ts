export type Place = { lat: number; lon: number };

const DEGREES = String.raw`([-+]?\d{1,3}(?:\.\d+)?)\s*°?\s*`;
const TYPED = new RegExp(String.raw`^\(?\s*${DEGREES}([NS])?(?:\s*[,;]\s*|\s+)${DEGREES}([EWO])?\s*\)?$`, "i");

/** "43.03, -81.15" or "43.03° N 81.15° W". A place that is out of range is left for the server to explain. */
export function parsePlace(text: string): Place | undefined {
  const [, lat, north = "", lon, east = ""] = TYPED.exec(text.replaceAll("−", "-").trim()) ?? [];
  if (lat === undefined || lon === undefined) return undefined;
  const signed = (degrees: string, side: string) => (/[SWO]/i.test(side) ? -Math.abs(+degrees) : +degrees);
  return { lat: signed(lat, north), lon: signed(lon, east) };
}
