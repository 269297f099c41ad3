import type { FeatureCollection } from "geojson";
import L from "leaflet";
import { reach } from "../api/failure";
import { useOutcome } from "../api/useAnswer";
import { ShoreTiles } from "./shores";
import { useLayer } from "./useLayer";

declare const OUTLINE_URL: string; // Set by build.mjs.

/** The outline and the shores. They lie under any tiles, and show where those fail. */
export function useLand(map: L.Map | undefined) {
  const outline = useOutcome<FeatureCollection>("outline", async () => (await reach(OUTLINE_URL)).json()).data;
  useLayer(map, [outline], () =>
    L.geoJSON(outline, {
      pane: "outline",
      interactive: false,
      style: (shape) => ({ className: shape?.properties.kind }),
    }),
  );
  useLayer(map, [], () => new ShoreTiles());
}
