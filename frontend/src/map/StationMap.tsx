import L from "leaflet";
import { useEffect, useRef, useState } from "preact/hooks";
import { language, t } from "../language";
import { lazy } from "../ui/lazy";
import { view, type View } from "../view";
import { background } from "./backgrounds";
import { frameCode, useFrame } from "./frame";
import { MapKey } from "./MapKey";
import { chosenMarker, clustered, stationMarker } from "./markers";
import { TownNames } from "./names";
import type { Place } from "./place";
import type { Station } from "./stations";
import { useTowns } from "./towns";
import { useLand } from "./useLand";
import { useLayer } from "./useLayer";

const NAMED_FROM_ZOOM = 9;
const DOUBLE_CLICK_MS = 250;
const CREDITS = '<a href="licences.txt" target="_blank">© OpenStreetMap, GeoNames, Natural Earth</a>';
// Leaflet's own tiles are at 200, and its markers at 600.
const PANES = { outline: 150, shores: 160, names: 550 };
const DepthLayer = lazy((later) => later.DepthLayer);

interface Props {
  stations: Station[] | undefined;
  own: Station[];
  chosen: Place | undefined;
  onPick: (place: Partial<View>) => void;
}

export function StationMap({ stations = [], own, chosen, onPick }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<L.Map>();
  const towns = useTowns();
  const [shown, setShown] = useState("");
  const wanted = view.value.background;
  // From the whole country, the map closes in on the place. Otherwise it stays where it is.
  const pick = (made: L.Map, place: Partial<View>) =>
    onPick({ ...place, map: made.getZoom() < 6 ? "" : frameCode(made) });

  useEffect(() => {
    const made = newMap(element.current!, ({ lat, lng }) =>
      pick(made, { point: `${lat.toFixed(3)},${lng.toFixed(3)}` }),
    );
    setMap(made);
    return () => void made.remove();
  }, []);
  useFrame(map, chosen);
  useEffect(() => {
    const zoom = L.control.zoom({ position: "bottomright", zoomInTitle: t("Zoom in"), zoomOutTitle: t("Zoom out") });
    if (map) zoom.addTo(map);
    return () => void zoom.remove();
  }, [map, language.value]);

  useLand(map);
  useLayer(map, [wanted, language.value], () => background(wanted, () => setShown(wanted)));
  const marker = (station: Station) => stationMarker(station, () => pick(map!, { station: station.id }));
  useLayer(map, [stations.length && stations, language.value], () => clustered(stations.map(marker)));
  useLayer(map, [own, language.value], () => L.layerGroup(own.map(marker)));
  useLayer(map, [chosen?.lat, chosen?.lon], () => chosen && chosenMarker(chosen));
  // Streets come with their own names.
  const isNamed = wanted === "street" && shown === wanted;
  useLayer(map, [towns, isNamed, stations.length, own, chosen?.lat, chosen?.lon], () =>
    towns && !isNamed ? new TownNames(towns) : undefined,
  );

  return (
    <>
      <div
        class="map"
        ref={element}
        role="group"
        aria-label={t("Map. The arrow keys move it, + and − zoom, and Enter picks its centre.")}
      />
      <MapKey own={own}>{map && view.value.layer && <DepthLayer map={map} />}</MapKey>
    </>
  );
}

/** The credits, the scale and the panes that every map has. */
export function furnish(map: L.Map) {
  map.attributionControl.setPrefix("Leaflet").addAttribution(CREDITS);
  L.control.scale({ position: "bottomright", imperial: false }).addTo(map);
  for (const [name, level] of Object.entries(PANES))
    Object.assign(map.createPane(name), { ariaHidden: "true" }).style.zIndex = String(level);
}

function newMap(element: HTMLElement, onPoint: (point: L.LatLng) => void): L.Map {
  const map = L.map(element, { minZoom: 2, maxZoom: 16, zoomSnap: 0.25, zoomControl: false }).setView([55, -96], 3);
  furnish(map);
  map.on("zoomend", () => element.toggleAttribute("data-named", map.getZoom() >= NAMED_FROM_ZOOM));
  // A double click zooms, and would otherwise pick a place too.
  let pending: ReturnType<typeof setTimeout> | undefined;
  map.on("dblclick unload", () => clearTimeout(pending));
  map.on("click", ({ latlng }) => {
    clearTimeout(pending);
    pending = setTimeout(() => onPoint(latlng.wrap()), DOUBLE_CLICK_MS);
  });
  element.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === element) onPoint(map.getCenter().wrap());
  });
  return map;
}
