import type { FeatureCollection } from "geojson";
import * as L from "leaflet";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { useAnswer } from "../api/client";
import type { Station } from "../api/types";
import { parsePlace } from "./place";

declare const OUTLINE_URL: string; // Set by build.mjs.

const CANADA = L.latLngBounds([41.5, -139], [68, -53]);

interface Props {
  stations: Station[] | undefined;
  chosen: string;
  point: string;
  onPick: (id: string) => void;
  onPickPlace: (point: string) => void;
}

export function StationMap({ stations, chosen, point, onPick, onPickPlace }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<L.Map>();
  const outline = useAnswer<FeatureCollection>(OUTLINE_URL).data;

  useEffect(() => {
    const made = L.map(element.current!, { minZoom: 2, maxZoom: 11, zoomSnap: 0.25 }).fitBounds(CANADA);
    made.zoomControl.setPosition("bottomleft");
    made.attributionControl.setPrefix("Leaflet").addAttribution("Outlines: Natural Earth");
    made.createPane("outline").style.zIndex = "200";
    // A double click zooms, and would otherwise pick a place too.
    let pending: number | undefined;
    made.on("dblclick", () => clearTimeout(pending));
    made.on("click", ({ latlng }) => {
      clearTimeout(pending);
      pending = setTimeout(() => onPickPlace(placeText(latlng.wrap())), 250);
    });
    setMap(made);
    return () => void made.remove();
  }, []);

  useLayer(map, [outline], () =>
    L.geoJSON(outline, {
      pane: "outline",
      interactive: false,
      style: (shape) => ({ className: shape?.properties.kind }),
    }),
  );
  useLayer(map, [stations], () =>
    L.layerGroup(stations?.map((station) => marker(station, stations.length === 1, onPick))),
  );
  const place = useMemo(
    () => (chosen ? stations?.find(({ id }) => id.toUpperCase() === chosen.toUpperCase()) : parsePlace(point)),
    [stations, chosen, point],
  );
  useLayer(map, [place], () =>
    L.layerGroup(place && [L.circleMarker([place.lat, place.lon], { className: "chosen", interactive: false })]),
  );
  useEffect(() => {
    if (map && place && !map.getBounds().contains([place.lat, place.lon])) map.panTo([place.lat, place.lon]);
  }, [map, place]);

  return <div class="map" ref={element} />;
}

const placeText = ({ lat, lng }: L.LatLng) => `${lat.toFixed(3)},${lng.toFixed(3)}`;

function useLayer(map: L.Map | undefined, inputs: unknown[], make: () => L.Layer) {
  useEffect(() => {
    const layer = map && make().addTo(map);
    return () => void layer?.remove();
  }, [map, ...inputs]);
}

function marker(station: Station, alone: boolean, onPick: (id: string) => void): L.Layer {
  // Leaflet would read a string as HTML.
  const label = document.createElement("span");
  label.textContent = station.name;
  return L.circleMarker([station.lat, station.lon], {
    className: "station",
    radius: alone ? 7 : 4,
    bubblingMouseEvents: false,
  })
    .bindTooltip(label, { permanent: alone, interactive: alone, direction: "top", offset: [0, -6] })
    .on("click", () => onPick(station.id));
}
