import { useMemo } from "preact/hooks";
import { t } from "../language";
import { HoldVersions } from "../place/Versions";
import { Choice } from "../ui/controls";
import { Warnings } from "../ui/Warnings";
import { bound, view } from "../view";
import { AssetMap } from "./AssetMap";
import { climateRemedy } from "./climates";
import { labeller, measuresOf, textOf, type Batch, type Measure } from "./measures";

const LISTED = 50;

export function Results({ batch }: { batch: Batch }) {
  const measures = useMemo(() => measuresOf(batch), [batch]);
  const usual = measures.find(({ name }) => /ssp245|rcp45/.test(name)) ?? measures.at(-1);
  const measure = measures.find(({ name }) => name === view.value.colour) ?? usual;
  const what =
    batch.provenance.options.product === "risk" ? t("Chance of exceedance in the service life") : t("Depth (mm)");
  return (
    <>
      <p role="status">
        <b>{t("{done} of {total} assets have a result.", { done: batch.rows - batch.failed, total: batch.rows })}</b>{" "}
        {batch.understood.join(" ")}
      </p>
      <Warnings warnings={batch.warnings} remedy={climateRemedy} />
      {measure && measures.length > 1 && (
        <div class="controls">
          <Choice
            label={t("Colour and rank by")}
            {...bound("colour")}
            value={measure.name}
            options={measures.map(({ name, label }) => [name, label])}
          />
        </div>
      )}
      {measure && <AssetMap batch={batch} measure={measure} title={`${what} · ${measure.label}`} />}
      {batch.failed > 0 && <Failures batch={batch} />}
      {measure && <Ranking batch={batch} measures={measures} by={measure} what={what} />}
      <DataUsed provenance={batch.provenance} />
    </>
  );
}

export function DataUsed({ provenance }: Pick<Batch, "provenance">) {
  const data = [...new Set(provenance.data.map(({ name, version }) => `${name} (${version})`))].join("; ");
  return (
    <p class="facts">
      {t("Data: {data}.", { data })} <HoldVersions provenance={provenance} />
    </p>
  );
}

function Ranking({ batch, measures, by, what }: { batch: Batch; measures: Measure[]; by: Measure; what: string }) {
  const label = labeller(batch);
  const ranked = [...batch.features.entries()].filter(([, asset]) => by.of(asset) !== undefined);
  const rows = ranked.sort(([, one], [, other]) => by.order(one, other)).slice(0, LISTED);
  return (
    <Listing
      caption={t("{what}: the highest {count} of {total}, with 90% limits", {
        what,
        count: rows.length,
        total: ranked.length,
      })}
      headings={[...measures.map((one) => one.label), t("Warnings")]}
    >
      {rows.map(([at, asset]) => (
        <tr>
          <th scope="row">{label(asset, at)}</th>
          {measures.map(({ of, text, limits }) => (
            <td>
              <span>{text(of(asset))}</span>
              {of(asset) !== undefined && <small class="range">{limits(asset)}</small>}
            </td>
          ))}
          <td class="words">{textOf(batch, asset, "warnings")}</td>
        </tr>
      ))}
    </Listing>
  );
}

function Failures({ batch }: { batch: Batch }) {
  const label = labeller(batch);
  const rows = [...batch.features.entries()].filter(([, asset]) => textOf(batch, asset, "error")).slice(0, LISTED);
  return (
    <Listing
      caption={t("No result: the first {count} of {total}", { count: rows.length, total: batch.failed })}
      headings={[t("Cause")]}
    >
      {rows.map(([at, asset]) => (
        <tr>
          <th scope="row">{label(asset, at)}</th>
          <td class="words">{textOf(batch, asset, "error").replace(/^[a-z-]+: /, "")}</td>
        </tr>
      ))}
    </Listing>
  );
}

function Listing({
  caption,
  headings,
  children,
}: {
  caption: string;
  headings: string[];
  children: preact.ComponentChildren;
}) {
  return (
    <div class="table">
      <p>
        <b>{caption}</b>
      </p>
      <div class="scrolls tall" tabIndex={0} role="group" aria-label={caption}>
        <table aria-label={caption}>
          <thead>
            <tr>
              {[t("Asset"), ...headings].map((heading) => (
                <th scope="col">{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>{children}</tbody>
        </table>
      </div>
    </div>
  );
}
