import type { Query } from "../api/client";
import { isSignedIn } from "../api/tokens";
import { saveFile } from "../api/transfer";
import { useOutcome } from "../api/useAnswer";
import { FileDrop } from "../data/DropZone";
import { optionName } from "../declared";
import { language, t } from "../language";
import { versionsQuery } from "../place/Versions";
import { Action } from "../ui/actions";
import { Choice, DurationEntry, Entry, NumberEntry, type Options } from "../ui/controls";
import { Loaded } from "../ui/Loaded";
import { bound, THIS_YEAR, view } from "../view";
import { ClimateChoice, type Climates } from "./climates";
import { Results } from "./Results";
import { dropped, run, take } from "./running";

const EXAMPLE = `id,lat,lon,duration_min,return_period_yr,design_depth_mm,service_life_yr
001,49.10,-122.30,360,100,70,40
002,51.05,-114.07,45,50,30,25
003,49.90,-97.14,120,25,,60
004,45.42,-75.70,30,100,45,75
005,44.65,-63.58,1440,100,140,50
`;

function asked(climate: string): Query {
  const { batch: product, batch_duration, batch_years, batch_crs, period, life, start, year } = view.value;
  const shared = { product, duration: batch_duration, return_period: batch_years, crs: batch_crs, ...versionsQuery() };
  if (product === "risk") return { ...shared, climate, life, start, curves_year: year || THIS_YEAR };
  return { ...shared, year: year || THIS_YEAR, ...(product === "projection" && { period, climate }) };
}

export function AssetsTab(climates: Climates) {
  const [file, query] = [dropped.value, asked(climates.climate)];
  const key = file ? JSON.stringify([file.turn, query, language.value, isSignedIn()]) : null;
  const answer = useOutcome(key, (report) => run(file!.content, query, report));
  const name = `${file?.name.replace(/\.\w+$/, "")}-${view.value.batch}`;
  return (
    <>
      <p>
        {t(
          "Give a table with a row for each asset, and the columns lat and lon. Each row may have its own duration_min and return_period_yr and, for risk, design_depth_mm and service_life_yr. Nothing is kept.",
        )}{" "}
        <button type="button" onClick={() => take(new File([EXAMPLE], "example.csv"))}>
          {t("Try an example")}
        </button>
      </p>
      <FileDrop take={([first]) => take(first!)} about={file?.name ?? t("CSV, Excel or GeoJSON")} />
      <Controls climates={climates} needsProjection={answer.failure?.facts.code === "no-projection"} />
      {file && (
        <Loaded answer={answer}>
          {({ batch, geojson, excel }) => (
            <>
              <div class="controls">
                <Action primary work={async () => saveFile(await excel(), `${name}.xlsx`)}>
                  {t("Download for Excel")}
                </Action>
                <Action work={async () => saveFile(geojson, `${name}.geojson`)}>{t("Download as GeoJSON")}</Action>
              </div>
              <Results batch={batch} />
            </>
          )}
        </Loaded>
      )}
    </>
  );
}

function Controls({ climates, needsProjection }: { climates: Climates; needsProjection: boolean }) {
  const { batch: product, batch_crs, year } = view.value;
  const products: Options = [
    ["idf", t("Today’s depth")],
    ["projection", t("Future depth")],
    ["risk", t("Risk in a service life")],
  ];
  return (
    <div class="controls">
      <Choice label={t("Result")} {...bound("batch")} options={products} />
      <DurationEntry label={t("Duration, if a row has none")} {...bound("batch_duration")} />
      <NumberEntry label={t("Return period, if a row has none")} {...bound("batch_years")} />
      {product === "risk" && <NumberEntry label={t("Service life, if a row has none")} {...bound("life")} />}
      {product === "risk" && <NumberEntry label={optionName("start")} {...bound("start")} />}
      <NumberEntry label={optionName("year")} {...bound("year")} value={year || THIS_YEAR} />
      {product === "projection" && <Entry label={optionName("period")} {...bound("period")} size={10} />}
      {product !== "idf" && <ClimateChoice {...climates} />}
      {(needsProjection || batch_crs) && (
        <Entry label={t("Projection")} {...bound("batch_crs")} size={12} placeholder="EPSG:26917" />
      )}
    </div>
  );
}
