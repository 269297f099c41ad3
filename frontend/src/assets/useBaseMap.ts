import L from "leaflet";
import { useEffect, useRef, useState } from "preact/hooks";
import { t } from "../language";
import { CANADA } from "../map/frame";
import { TownNames } from "../map/names";
import { furnish } from "../map/StationMap";
import { useTowns } from "../map/towns";
import { useLand } from "../map/useLand";
import { useLayer } from "../map/useLayer";

/** Outlines and towns, in the element that is given the ref. It is made again, and framed, when an input changes. */
export function useBaseMap(inputs: unknown[], frame: () => L.LatLngBounds | undefined) {
  const element = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<L.Map>();
  const towns = useTowns();
  useEffect(() => {
    const made = L.map(element.current!, { minZoom: 2, maxZoom: 14, zoomSnap: 0.25, zoomControl: false });
    furnish(made);
    L.control.zoom({ zoomInTitle: t("Zoom in"), zoomOutTitle: t("Zoom out") }).addTo(made);
    setMap(made.fitBounds(frame() ?? CANADA, { padding: [30, 30], maxZoom: 10, animate: false }));
    return () => void made.remove();
  }, inputs);
  useLand(map);
  useLayer(map, [towns], () => towns && new TownNames(towns));
  return [element, map] as const;
}
