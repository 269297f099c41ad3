// The grid's depths as classes of colour, painted on the map's tiles.
import L from "leaflet";
import type { Doc } from "../api/types";

// Viridis, from light to dark, which keeps its order for every kind of colour blindness.
export const RAMP = ["#fde725", "#a0da39", "#4ac16d", "#1fa187", "#277f8e", "#365c8d", "#46327e", "#440154"];

export interface Depths {
  /** In the user's units. Undefined off the grid. */
  at: (lat: number, lon: number) => number | undefined;
  /** Each colour holds the depths up to its break, and the last has the rest. */
  breaks: number[];
  colours: string[];
}

export function depthsOf(
  { runs, lat_step, lon_step }: Pick<Doc<"Layer">, "runs" | "lat_step" | "lon_step">,
  mmInUnit: number,
): Depths {
  const origin = runs[0]!;
  const cell = (lat: number, lon: number) =>
    Math.round((lat - origin.lat) / lat_step) * 1e5 + Math.round((lon - origin.lon) / lon_step);
  const cells = new Map<number, number>();
  for (const { lat, lon, depth_mm } of runs)
    depth_mm.forEach((mm, at) => cells.set(cell(lat, lon) + at, mm / mmInUnit));
  // Even in logs, over all but the rarest cells.
  const sorted = Float64Array.from(cells.values()).sort();
  const [low, high] = [0.1, 0.995].map((share) => sorted[Math.floor(share * sorted.length)]!) as [number, number];
  const steps = RAMP.slice(1).map((_, at) => low * (high / low) ** (at / (RAMP.length - 2)));
  const breaks = [...new Set(steps.map((depth) => Number(depth.toPrecision(2))))];
  return { at: (lat, lon) => cells.get(cell(lat, lon)), breaks, colours: RAMP.slice(0, breaks.length + 1) };
}

const PIXELS = 256;

export class DepthTiles extends L.GridLayer {
  constructor(private readonly depths: Depths) {
    super({ opacity: 0.7, zIndex: 2, className: "depths" });
  }

  override createTile(tile: L.Coords): HTMLElement {
    const { at, breaks, colours } = this.depths;
    const canvas = Object.assign(document.createElement("canvas"), { width: PIXELS, height: PIXELS });
    const context = canvas.getContext("2d")!;
    const image = context.createImageData(PIXELS, PIXELS);
    const bytes = colours.map((colour) => [...colour.match(/\w\w/g)!.map((pair) => parseInt(pair, 16)), 255]);
    // In Mercator's projection, each row has one latitude and each column one longitude.
    const diagonal = Array.from({ length: PIXELS }, (_, pixel) =>
      L.CRS.EPSG3857.pointToLatLng(tile.multiplyBy(PIXELS).add([pixel + 0.5, pixel + 0.5]), tile.z),
    );
    diagonal.forEach(({ lat }, y) =>
      diagonal.forEach(({ lng }, x) => {
        const depth = at(lat, lng);
        if (depth === undefined) return;
        image.data.set(bytes.at(breaks.findIndex((most) => depth <= most))!, 4 * (y * PIXELS + x));
      }),
    );
    context.putImageData(image, 0, 0);
    return canvas;
  }
}
