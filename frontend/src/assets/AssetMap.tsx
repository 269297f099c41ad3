import L from "leaflet";
import { useState } from "preact/hooks";
import { language, t } from "../language";
import { decimal, percent } from "../language/numbers";
import { Ramp } from "../map/DepthLayer";
import { useLayer } from "../map/useLayer";
import { labeller, textOf, type Batch, type Measure } from "./measures";
import { useBaseMap } from "./useBaseMap";

export function AssetMap({ batch, measure, title }: { batch: Batch; measure: Measure; title: string }) {
  const [element, map] = useBaseMap([batch], () => {
    // A row that failed may be on the wrong side of the world.
    const sound = batch.features
      .filter((asset) => !textOf(batch, asset, "error"))
      .flatMap((one) => middle(one.geometry) ?? []);
    return sound.length ? L.latLngBounds(sound) : undefined;
  });
  const [renderer] = useState(() => L.canvas());
  useLayer(map, [measure.name, language.value], () => markers(batch, measure, renderer));
  const isChance = batch.provenance.options.product === "risk";
  return (
    <>
      <div
        class="map assets"
        ref={element}
        role="group"
        aria-label={t("Map of the assets. The table lists them too.")}
      />
      <div class="ramp assets">
        <b>{title}</b>
        <Ramp {...measure} format={isChance ? percent : decimal} />
        <small>{t("White has no result.")}</small>
      </div>
    </>
  );
}

/** The highest are drawn last, on top. */
function markers(batch: Batch, { of, text, breaks, colours }: Measure, renderer: L.Renderer): L.Layer {
  const label = labeller(batch);
  const assets = batch.features.map((asset, at) => ({ asset, at, value: of(asset) }));
  assets.sort((one, other) => (one.value ?? -1) - (other.value ?? -1));
  const style = { renderer, radius: assets.length > 2000 ? 4 : 6, color: "#333", weight: 1, fillOpacity: 1 };
  return L.layerGroup(
    assets.flatMap(({ asset, at, value }) => {
      const place = middle(asset.geometry);
      if (!place) return [];
      const fillColor = value === undefined ? "white" : colours.at(breaks.findIndex((most) => value <= most));
      // Leaflet would read plain text as HTML.
      const textContent = `${label(asset, at)} · ${textOf(batch, asset, "error") || text(value)}`;
      return L.circleMarker(place, { ...style, fillColor }).bindTooltip(() =>
        Object.assign(document.createElement("span"), { textContent }),
      );
    }),
  );
}

function middle(geometry: Batch["features"][number]["geometry"]): L.LatLng | undefined {
  try {
    if (geometry?.type === "Point") return L.GeoJSON.coordsToLatLng(geometry.coordinates as [number, number]);
    return geometry
      ? L.geoJSON(geometry as never)
          .getBounds()
          .getCenter()
      : undefined;
  } catch {
    return undefined; // Its row has an error.
  }
}
