// The climate data for many places.
import type { Doc } from "../api/types";
import { useAnswer } from "../api/useAnswer";
import { optionName } from "../declared";
import { climateName } from "../future/choices";
import { t } from "../language";
import { Choice, type Options } from "../ui/controls";
import type { Remedy } from "../ui/Message";
import { bound, change, view } from "../view";

export interface Climates {
  all: Doc<"Dataset">[];
  /** What to ask for. Empty leaves each place's choice to the server. */
  climate: string;
  scenarios: string[];
}

/** As for one place, the built-in warming comes before the example's one model. */
export function useClimates(): Climates | undefined {
  const { data, failure } = useAnswer<Doc<"Datasets">>({ path: "datasets" });
  if (!data && !failure) return undefined;
  const all = data?.datasets.filter(({ kind }) => kind === "climate") ?? [];
  const usual = all.filter(({ example }) => !example);
  const climate = view.value.climate || (usual.length === 1 ? usual[0]!.name : "");
  const used = climate ? all.filter(({ name }) => name === climate) : usual;
  const scenarios = [...new Set(used.flatMap((one) => one.scenarios))].filter((one) => one !== "historical").sort();
  return { all, climate, scenarios };
}

/** Of the options that a warning may name, only this one has a control here. */
export const climateRemedy: Remedy = (option, climate) =>
  option === "climate" ? () => change({ climate }) : undefined;

export function ClimateChoice({ all }: Pick<Climates, "all">) {
  const named: Options = all.map((one) => [one.name, climateName(one)]);
  return (
    <Choice
      label={optionName("climate")}
      {...bound("climate")}
      options={[["", t("The best for each place")], ...named]}
    />
  );
}
