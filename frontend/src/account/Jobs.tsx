import { useEffect } from "preact/hooks";
import { send } from "../api/client";
import type { Doc } from "../api/types";
import { edit, reloadMine, useMine } from "../api/useAnswer";
import { t, type Phrase } from "../language";
import { dateText } from "../language/numbers";
import { Action, Field, Form, Menu } from "../ui/actions";
import { List, Remove } from "../ui/List";
import { Loaded } from "../ui/Loaded";
import { menuOf, optionName } from "../declared";
import { Message } from "../ui/Message";

type Job = Doc<"Job">;

const POLL_MS = 1500;
const KINDS: Record<string, Phrase> = {
  batch: "Batch",
  assets: "Many places",
  map: "A map for a GIS",
  record: "Large record",
  answer: "Large answer",
  simulation: "Simulation",
  export: "Export",
};
const STATUSES: Record<Job["status"], Phrase> = {
  waiting: "Waiting for its file",
  queued: "Waiting its turn…",
  running: "Running…",
  done: "Done",
  failed: "Failed",
};

const PRODUCTS: Record<string, Phrase> = {
  idf: "Historical curves",
  projection: "Future curves",
  comparison: "Methods compared",
  probability: "Probability curves",
  storm: "Storm",
  risk: "Chances",
  maxima: "Annual maxima",
};

function nameOf({ kind, product, about, created }: Job): string {
  const [what, how] = [PRODUCTS[product ?? ""], KINDS[kind]];
  return [about, how && !(what && kind === "answer") && t(how), what && t(what), dateText(created)]
    .filter(Boolean)
    .join(" · ");
}

const isUnderWay = ({ status }: Job) => status === "queued" || status === "running";

/** A result's address lasts 15 minutes, so a new one is asked for. */
const fetchResult = async ({ id }: Job) => location.assign((await send<Job>({ path: `jobs/${id}` })).result_url!);

async function submit({ dist = "", period = "" }: Record<string, string>, form: HTMLFormElement) {
  const query = { product: period.trim() ? "projection" : "idf", period: period.trim(), dist, format: "csv" };
  await edit({ path: "jobs/batch", method: "POST", query, body: new FormData(form).get("places") as File });
  form.reset();
}

export function Jobs() {
  const answer = useMine<Doc<"Jobs">>("jobs");
  useEffect(() => {
    const timer = answer.data?.jobs.some(isUnderWay) ? setTimeout(reloadMine, POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [answer.data]);
  return (
    <section class="card" aria-label={t("Jobs")}>
      <h3>{t("Jobs")}</h3>
      <Loaded answer={answer}>
        {({ jobs }) => (
          <List items={jobs} empty={t("None in the last 7 days.")}>
            {(job) => {
              const name = nameOf(job);
              return [
                name,
                <State job={job} />,
                <>
                  {isUnderWay(job) && <progress max={job.total} value={job.finished} aria-label={name} />}
                  {job.status === "done" && <Action work={() => fetchResult(job)}>{t("Download")}</Action>}
                  <Remove path={`jobs/${job.id}`} name={name} />
                </>,
              ];
            }}
          </List>
        )}
      </Loaded>
      <p>{t("Get curves for up to 10,000 places, from a CSV file with the columns id, lat and lon.")}</p>
      <Form submit={t("Start the batch")} work={submit}>
        <Field label={t("File")} name="places" type="file" required />
        <Menu label={optionName("dist")} name="dist" options={menuOf("dist", false)} />
        <Field label={t("Future period (optional)")} name="period" placeholder="2051-2100" size={10} />
      </Form>
    </section>
  );
}

function State({ job: { status, kind, finished, total, failed, error } }: { job: Job }) {
  const facts = [
    t(STATUSES[status]),
    ["batch", "assets", "map"].includes(kind) && t("{finished} of {total} places", { finished, total }),
    failed > 0 && t("{count} with no answer: see the column “error”", { count: failed }),
    error?.detail,
  ];
  return <Message message={facts.filter(Boolean).join(" · ")} />;
}
