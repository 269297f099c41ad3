import L from "leaflet";
import { useMemo } from "preact/hooks";
import type { Call } from "../api/client";
import { jobDownload } from "../api/jobs";
import { saveFile } from "../api/transfer";
import type { Doc } from "../api/types";
import { useAnswer } from "../api/useAnswer";
import { optionName } from "../declared";
import { during, scenarioLabel } from "../future/choices";
import { t } from "../language";
import { decimal, durationText, periodText } from "../language/numbers";
import { PaintedDepths } from "../map/DepthLayer";
import { depthsOf } from "../map/depths";
import { versionsQuery } from "../place/Versions";
import { Action } from "../ui/actions";
import { Choice, DurationEntry, Entry, NumberEntry, type Options } from "../ui/controls";
import { Loaded } from "../ui/Loaded";
import { Warnings } from "../ui/Warnings";
import { bound, change, THIS_YEAR, view } from "../view";
import { ClimateChoice, climateRemedy, type Climates } from "./climates";
import { DataUsed } from "./Results";
import { useBaseMap } from "./useBaseMap";

const WHOLE = "canada";

function asked({ climate }: Climates): Call {
  const { batch_duration: duration, batch_years: return_period, year, area, map_scenario: scenario } = view.value;
  const future = scenario && { product: "projection", scenario, period: view.value.period, climate };
  const query = { duration, return_period, year: year || THIS_YEAR, bbox: area === WHOLE ? "" : area, ...future };
  return { path: "jobs/map", jobPath: "jobs/map", job: {}, query: { ...query, ...versionsQuery() } };
}

function boundsOf(area: string): L.LatLngBounds | undefined {
  const [west = NaN, south = NaN, east = NaN, north = NaN] = area.split(",").map(Number);
  return Math.abs(west + south + east + north) < 540 ? L.latLngBounds([south, west], [north, east]) : undefined;
}

/** A view that is zoomed far out runs past the edges of the world. */
function areaInView(map: L.Map): string {
  const edges = map.getBounds().toBBoxString().split(",").map(Number);
  return edges.map((degrees) => +Math.max(-180, Math.min(degrees, 180)).toFixed(2)).join();
}

export function GisTab(climates: Climates) {
  const { area, map_scenario, year } = view.value;
  const [element, map] = useBaseMap([], () => boundsOf(area));
  const answer = useAnswer<Doc<"Map">>(area ? asked(climates) : null);
  const scenarios: Options = climates.scenarios.map((name) => [name, scenarioLabel(name)]);
  return (
    <>
      <p>{t("The best estimate and its 90% limits, in cells of about 11 km. All of Canada takes a minute or two.")}</p>
      <div class="controls">
        <DurationEntry label={optionName("duration")} {...bound("batch_duration")} />
        <NumberEntry label={optionName("return_period")} {...bound("batch_years")} />
        <Choice label={optionName("scenario")} {...bound("map_scenario")} options={[["", t("Today")], ...scenarios]} />
        {map_scenario ? (
          <>
            <Entry label={optionName("period")} {...bound("period")} size={10} />
            <ClimateChoice {...climates} />
          </>
        ) : (
          <NumberEntry label={optionName("year")} {...bound("year")} value={year || THIS_YEAR} />
        )}
      </div>
      <div class="controls">
        <button type="button" class={area ? undefined : "primary"} onClick={() => change({ area: areaInView(map!) })}>
          {t("Map the area in view")}
        </button>
        <button type="button" onClick={() => change({ area: WHOLE })}>
          {t("Map all of Canada")}
        </button>
      </div>
      {area && map && (
        <Loaded answer={answer}>{(found) => <Made map={map} found={found} call={answer.call!} />}</Loaded>
      )}
      <div class="map assets" ref={element} role="group" aria-label={t("Map of the rainfall depth")} />
      {answer.data && <Warnings warnings={answer.data.warnings} remedy={climateRemedy} />}
      {answer.data && <DataUsed provenance={answer.data.provenance} />}
    </>
  );
}

function Made({ map, found, call }: { map: L.Map; found: Doc<"Map">; call: Call }) {
  const { values, scenario, duration_min, return_period_yr } = found.layers.find((one) => one.quantity === "depth_mm")!;
  const depths = useMemo(() => {
    const runs = values.flatMap((mm, at) => (mm ? { lat: found.lat[at]!, lon: found.lon[at]!, depth_mm: [mm] } : []));
    return depthsOf({ ...found, runs }, 1);
  }, [found]);
  const { period, year } = found.provenance.options;
  const when = scenario ? during(scenarioLabel(scenario), String(period)) : during(t("Today"), String(year));
  const name = ["idfcast", `${duration_min}min`, `${return_period_yr}yr`, ...(scenario ? [scenario, period] : [year])];
  const save = (format: string, ending: string) => async () => {
    const file = await jobDownload({ ...call, query: { ...call.query, format }, written: [call, format] });
    saveFile(file, `${name.join("-")}.${ending}`);
  };
  return (
    <>
      <div class="controls">
        <Action primary work={save("geotiff", "tif")}>
          {t("Download as GeoTIFF")}
        </Action>
        <Action work={save("netcdf", "nc")}>{t("Download as NetCDF")}</Action>
      </div>
      <div class="ramp assets">
        <PaintedDepths
          map={map}
          depths={depths}
          title={`${when}, ${durationText(duration_min!)}, ${periodText(return_period_yr!)} (mm)`}
          format={(mm) => decimal(mm, 1)}
        />
      </div>
    </>
  );
}
