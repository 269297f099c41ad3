// What the map shows: the address's frame, or else the chosen place, or else Canada.
import L from "leaflet";
import { useEffect } from "preact/hooks";
import { change, view } from "../view";
import type { Place } from "./place";

export const CANADA = L.latLngBounds([41.5, -139], [66, -53]);
const PLACE_ZOOM = 8;
const STILL = { animate: false };

export function frameCode(map: L.Map): string {
  const { lat, lng } = map.getCenter();
  return `${lat.toFixed(4)},${lng.toFixed(4)},${map.getZoom()}`;
}

export function useFrame(map: L.Map | undefined, place: Place | undefined) {
  const wanted = view.value.map;
  useEffect(() => {
    if (!map) return;
    const [lat = NaN, lon = NaN, zoom = NaN] = wanted.split(",").map(Number);
    // Only the user's own moves go into the address.
    const remember = () => change({ map: frameCode(map) }, true);
    const show = () => {
      map.off("moveend", remember).invalidateSize(STILL);
      if (Math.abs(lat) <= 90 && Number.isFinite(lon + zoom)) {
        if (wanted !== frameCode(map)) map.setView([lat, lon], zoom, STILL);
      } else if (place && Math.abs(place.lat) <= 90) map.setView([place.lat, place.lon], PLACE_ZOOM, STILL);
      else map.fitBounds(CANADA, STILL);
      map.on("moveend", remember);
    };
    const sizes = new ResizeObserver(show);
    sizes.observe(map.getContainer());
    show();
    return () => {
      sizes.disconnect();
      map.off("moveend", remember);
    };
  }, [map, wanted, place?.lat, place?.lon]);
}
