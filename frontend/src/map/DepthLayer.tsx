import type L from "leaflet";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Doc } from "../api/types";
import { useAnswer } from "../api/useAnswer";
import { depthMeasure } from "../curves/measure";
import { t } from "../language";
import { decimal, durationText, NOTHING, periodText } from "../language/numbers";
import { Loaded } from "../ui/Loaded";
import { link, view } from "../view";
import { depthsOf, DepthTiles, type Depths } from "./depths";
import { useLayer } from "./useLayer";

/** Puts the grid's depths on the map, and shows their key. */
export function DepthLayer({ map }: { map: L.Map }) {
  const [duration = "", return_period = ""] = view.value.layer.split(",");
  const answer = useAnswer<Doc<"Layer">>({ path: "grid", query: { duration, return_period } });
  return <Loaded answer={answer}>{(layer) => <Painted map={map} layer={layer} />}</Loaded>;
}

function Painted({ map, layer }: { map: L.Map; layer: Doc<"Layer"> }) {
  const { mmInUnit, unit, format } = depthMeasure();
  const depths = useMemo(() => depthsOf(layer, mmInUnit), [layer, mmInUnit]);
  const storm = { duration: durationText(layer.duration_min), period: periodText(layer.return_period_yr), unit };
  const forGis = { batch_duration: String(layer.duration_min), batch_years: String(layer.return_period_yr) };
  return (
    <div class="ramp">
      <PaintedDepths {...{ map, depths, format }} title={t("Historical, {duration}, {period} ({unit})", storm)} />
      <small>
        {t("Least sure far from stations.")}{" "}
        <a href={link({ page: "assets", many: "gis", ...forGis })}>{t("A map for a GIS")}</a>
      </small>
    </div>
  );
}

interface Props {
  map: L.Map;
  depths: Depths;
  title: string;
  format: (depth: number) => string;
}

/** With their key, which gives the depth under the pointer. */
export function PaintedDepths({ map, depths, title, format }: Props) {
  const [pointer, setPointer] = useState<L.LatLng>();
  useLayer(map, [depths], () => new DepthTiles(depths));
  useEffect(() => {
    const follow = ({ latlng }: Partial<L.LeafletMouseEvent>) => setPointer(latlng ?? map.getCenter());
    map.on("mousemove moveend", follow);
    return () => void map.off("mousemove moveend", follow);
  }, [map]);
  const here = pointer && depths.at(pointer.lat, pointer.lng);
  return (
    <>
      <p>
        {title} <output aria-live="off">{here ? format(here) : NOTHING}</output>
      </p>
      <Ramp {...depths} format={decimal} />
    </>
  );
}

export const Ramp = ({ colours, breaks, format }: Pick<Depths, "colours" | "breaks"> & Pick<Props, "format">) => (
  <ol>
    {colours.map((colour, at) => (
      <li style={{ borderColor: colour }}>{at < breaks.length && <span>{format(breaks[at]!)}</span>}</li>
    ))}
  </ol>
);
