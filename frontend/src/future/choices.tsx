import type { Doc } from "../api/types";
import { useAnswer } from "../api/useAnswer";
import { language, t } from "../language";
import { decimal, listText, parseNumber } from "../language/numbers";
import { parsePlace, placeCode } from "../map/place";
import { suits, type Subject } from "../place/subject";
import { Choice, Entry, NumberEntry, type Options } from "../ui/controls";
import { Optional } from "../ui/options";
import { menuOf, optionName } from "../declared";
import { bound, change, view, type View } from "../view";

const USUAL_PERIODS = ["2021-2070", "2031-2080", "2041-2070", "2051-2100", "2071-2100"];

const STATED = ["uplift", "warming", "warming_level"] as const;

/** Those that a future will have, as the choices stand. */
export function scenariosOf({ climate }: Pick<Subject, "climate">, changes: Partial<View> = {}): string[] {
  const chosen = { ...view.value, ...changes };
  const stated = STATED.find((name) => name === chosen.stated);
  if (!stated) return climate?.scenarios ?? [];
  return chosen[stated].split(",").map((amount) => `${stated === "warming_level" ? "gwl" : stated}${+amount}`);
}

/** As the IPCC writes it. */
export function scenarioLabel(name: string): string {
  if (name === "historical") return t("Historical");
  if (name === "all") return t("All scenarios");
  if (name === "changed") return t("Changed climate");
  const [, stated, amount] = /^(uplift|warming|gwl)(-?[0-9.]+)$/.exec(name) ?? [];
  const values = { amount: decimal(Number(amount)) };
  if (stated === "uplift") return t("Uplift of {amount}%", values);
  if (stated) return stated === "gwl" ? t("World at +{amount} °C", values) : t("{amount} °C warmer", values);
  return name.replace(/^rcp(\d)(\d)$/, "RCP$1.$2").replace(/^ssp(\d)(\d)(\d)$/, "SSP$1-$2.$3");
}

/** A stated change has no period. */
export const during = (label: string, period: string | null) => (period ? `${label}, ${period}` : label);

interface ScenarioProps {
  names: string[];
  /** The one that was asked for, which may have been among other climate data, and the one that is shown. */
  value: string;
  shown: string;
  onChange: (name: string) => void;
}

export const ScenarioChoice = ({ names, value, shown, onChange }: ScenarioProps) => (
  <>
    <Choice
      label={optionName("scenario")}
      help="scenario"
      value={shown}
      onChange={onChange}
      options={names.map((name) => [name, scenarioLabel(name)])}
    />
    {value && value !== shown && value !== "all" && (
      <p class="notice note">
        {t("{asked} cannot be had here, so {shown} is shown.", {
          asked: scenarioLabel(value),
          shown: scenarioLabel(shown),
        })}
      </p>
    )}
  </>
);

/** With a change of the future's source, each chosen scenario gives way to its like there, or else to the highest. */
function changeFuture(changes: Partial<View>, offered: string[]) {
  const like = (name: string) =>
    ["", "all", "historical", ...offered].includes(name)
      ? name
      : (offered.find((one) => /^(rcp|ssp)/.test(one) && one.slice(-2) === name.slice(-2)) ?? offered.at(-1) ?? name);
  const { scenario, storm_scenario } = view.value;
  const storms = [...new Set(storm_scenario.split(",").map(like))].join(",");
  change({ ...changes, scenario: like(scenario), storm_scenario: storms });
}

interface Props {
  subject: Subject;
  /** For a view that needs climate models, and one that shows all their methods. */
  needsModels?: boolean;
  allMethods?: boolean;
}

export function FutureChoices({ subject, needsModels = false, allMethods = false }: Props) {
  const stated = needsModels ? undefined : STATED.find((name) => name === view.value.stated);
  const hasRate = stated ? stated !== "uplift" : allMethods || subject.method === "temperature";
  const climate = allMethods && !subject.dataset ? subject.climates.find((one) => !one.built_in) : subject.climate;
  const state = (changes: Partial<View>) => changeFuture(changes, scenariosOf(subject, changes));
  return (
    <>
      <div class="controls">
        {!stated && (
          <Entry
            label={optionName("period")}
            help="future"
            size={11}
            suggestions={USUAL_PERIODS}
            {...bound("period")}
          />
        )}
        {!needsModels && (
          <Optional of="stated">
            <Choice
              label={t("Future from")}
              help="stated"
              value={view.value.stated}
              onChange={(chosen) => state({ stated: chosen })}
              options={[
                ["", t("Climate models")],
                ["warming_level", t("A global warming level")],
                ["warming", t("A local warming")],
                ["uplift", t("An uplift")],
              ]}
            />
          </Optional>
        )}
        {stated === "warming_level" ? (
          <Entry
            label={optionName(stated)}
            value={listText(view.value[stated])}
            onChange={(text) => state({ [stated]: levelsIn(text) })}
          />
        ) : stated ? (
          <NumberEntry
            label={optionName(stated)}
            value={view.value[stated]}
            onChange={(amount) => state({ [stated]: amount })}
          />
        ) : (
          <ModelChoices subject={subject} allMethods={allMethods} />
        )}
        {hasRate && (
          <Optional of="rate">
            <Entry
              label={optionName("rate")}
              help="rate"
              size={9}
              {...bound("rate")}
              value={Number.isNaN(+view.value.rate) ? view.value.rate : decimal(+view.value.rate)}
              read={(text) => (Number.isNaN(parseNumber(text)) ? text : String(parseNumber(text)))}
            />
          </Optional>
        )}
      </div>
      {!stated && subject.swaps.future.map((text) => <p class="notice note">{text}</p>)}
      {!stated && climate?.example && (
        <p class="notice">
          {t("A demonstration with one climate model, from IDF_CC’s manual. Do not design with it.")}
        </p>
      )}
    </>
  );
}

/** No level is over 4, so in French 1,5 is one level, and 2,3 is taken for two only in English. */
const levelsIn = (text: string) =>
  text
    .split(language.value === "fr" ? /,?[;\s]+/ : /[,;\s]+/)
    .filter(Boolean)
    .map((one) => one.replace(",", "."))
    .join(",");

export function climateName({ name, example, built_in }: Doc<"Dataset">): string {
  if (built_in) return t("Regional warming (built in)");
  return example ? t("One model (demonstration)") : name;
}

function ModelChoices({ subject, allMethods }: Props) {
  const { climate, climates } = subject;
  const chooseData = (name: string) => {
    const chosen = climates.find((one) => one.name === name);
    const changes = { climate: name, models: "", ...(chosen && !suits(chosen, view.value.method) && { method: "" }) };
    changeFuture(changes, scenariosOf({ climate: chosen ?? climates[0] }));
  };
  return (
    <>
      <Optional of={subject.dataset !== ""}>
        <Choice
          label={optionName("climate")}
          value={subject.dataset}
          options={[["", t("Best for this place")], ...climates.map((one): Options[0] => [one.name, climateName(one)])]}
          onChange={chooseData}
        />
      </Optional>
      {climate && !climate.built_in && (
        <Optional of="models">
          <ModelChoice subject={subject} />
        </Optional>
      )}
      {!allMethods && (
        <Optional of="method">
          <Choice
            label={optionName("method")}
            help="method"
            value={subject.method}
            options={menuOf("method", subject.hasGauge)}
            onChange={(method) => change({ method, ...(climate && !suits(climate, method) && { climate: "" }) })}
          />
        </Optional>
      )}
    </>
  );
}

/** A dataset's models need not all have this place, variable and period. A small projection tells which do. */
function ModelChoice({ subject }: Props) {
  const method = subject.method === "temperature" ? subject.method : "eqm";
  const query = { period: view.value.period, climate: subject.dataset, method, return_periods: 2, intervals: false };
  const scenarios = useAnswer<Doc<"Projection">>(subject.call("projection", query)).data?.scenarios ?? {};
  const present = new Set(Object.values(scenarios).flatMap(({ members }) => members.map(({ model }) => model)));
  return (
    <Choice
      label={optionName("models")}
      help="models"
      {...bound("models")}
      value={subject.models}
      options={[["", t("All")], ...[...present].sort().map((model): Options[0] => [model, model])]}
    />
  );
}

/** Unsaved data may have no place. */
export function AskPlace({ children }: { children: string }) {
  const read = (text: string) => {
    const place = parsePlace(text);
    return place && placeCode(place);
  };
  return (
    <>
      <p class="empty">{children}</p>
      <div class="controls">
        <Entry label={optionName("at")} size={20} read={read} hint="43.03, -81.15" {...bound("point")} />
      </div>
    </>
  );
}
