import { useId } from "preact/hooks";
import { address, useAnswer } from "../api/client";
import type { Dataset, Projection } from "../api/types";
import { Choice, Loaded } from "../controls";
import type { Place } from "../map/place";
import type { ViewProps } from "../view";
import { Sources, Warnings } from "./notes";
import { Scenarios } from "./Scenarios";

type Options = [string, string][];

interface Props extends ViewProps {
  path: string;
  datasets: Dataset[];
  /** An ungauged place, which has one method only. */
  place?: Place;
}

export function Future({ view, change, path, datasets, place }: Props) {
  const parameters = {
    ...place,
    period: view.period,
    method: place ? "" : view.method,
    climate: view.climate,
    models: view.models,
  };
  const answer = useAnswer<Projection>(address(path, parameters));
  const climates = datasets.filter(({ kind }) => kind === "climate");
  const used = view.climate || answer.data?.provenance.data.find(({ role }) => role === "climate")?.name;
  const models = climates.find(({ name }) => name === used)?.models ?? [];
  return (
    <section aria-label="Future">
      <h3>Under climate change</h3>
      <div class="controls">
        <Years period={view.period} onChange={(period) => change({ period })} />
        <Choice
          label="Climate data"
          value={view.climate}
          options={[["", "Best for this place"], ...(climates.map(({ name }) => [name, name]) as Options)]}
          onChange={(climate) => change({ climate, models: "" })}
        />
        <Choice
          label="Models"
          value={view.models}
          options={[["", "All"], ...(models.map((model) => [model, model]) as Options)]}
          onChange={(models) => change({ models })}
        />
        {!place && (
          <Choice
            label="Method"
            value={view.method}
            options={[
              ["eqm", "Quantile matching (EQM)"],
              ["eqm-rational", "EQM, rational curve"],
            ]}
            onChange={(method) => change({ method })}
          />
        )}
      </div>
      <Loaded answer={answer}>
        {(projection) => (
          <>
            <Warnings warnings={projection.warnings} />
            <Scenarios view={view} change={change} projection={projection} />
            <Sources provenance={projection.provenance} path={path} parameters={parameters} />
          </>
        )}
      </Loaded>
    </section>
  );
}

function Years({ period, onChange }: { period: string; onChange: (period: string) => void }) {
  const id = useId();
  return (
    <div class="control">
      <label for={id}>Period</label>
      <input
        id={id}
        key={period}
        size={10}
        list={`${id}-usual`}
        defaultValue={period}
        onChange={(event) => onChange(event.currentTarget.value)}
      />
      <datalist id={`${id}-usual`}>
        {["2021-2070", "2031-2080", "2041-2070", "2051-2100", "2071-2100"].map((usual) => (
          <option value={usual} />
        ))}
      </datalist>
    </div>
  );
}
