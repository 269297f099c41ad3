// A batch goes as a request if it is small enough, and otherwise as a job.
import { signal } from "@preact/signals";
import { respond, send, type Query } from "../api/client";
import { Failure } from "../api/failure";
import { discard, fetchFile, finished, type Report } from "../api/jobs";
import { isSignedIn } from "../api/tokens";
import type { Doc } from "../api/types";
import { t } from "../language";
import { change } from "../view";
import type { Batch } from "./measures";

const MOST_BYTES = 4e6;

/** `turn` tells one drop from the next, as the same file may have been edited. */
export const dropped = signal<{ name: string; content: Blob; turn: number } | undefined>(undefined);

/** The content is copied, as a browser will not read a file again once it has changed on the disk. */
export async function take(file: File) {
  const content = new Blob([await file.slice(0, MOST_BYTES + 1).arrayBuffer()]);
  if (dropped.value && dropped.value.name !== file.name) change({ batch_crs: "" }, true); // It was the last file's.
  dropped.value = { name: file.name, content, turn: (dropped.value?.turn ?? 0) + 1 };
}

export interface Outcome {
  batch: Batch;
  geojson: Blob;
  excel: () => Promise<Blob>;
}

const opened = async (geojson: Blob) => ({ geojson, batch: JSON.parse(await geojson.text()) as Batch });

export async function run(body: Blob, query: Query, report: Report): Promise<Outcome> {
  if (body.size > MOST_BYTES)
    throw new Failure(t("The file is over 4 MB. Remove columns, split it, or use the command “idfcast batch”."), {});
  return asRequest(body, query).catch((error) =>
    error instanceof Failure && error.facts.code === "needs-job" ? asJob(body, query, report) : Promise.reject(error),
  );
}

/** The workbook is asked for by the versions on screen, as the data may have been refreshed since. */
async function asRequest(body: Blob, query: Query): Promise<Outcome> {
  const ask = async (more: Query) =>
    (await respond({ path: "batch", method: "POST", query: { ...query, ...more }, body })).blob();
  const found = await opened(await ask({}));
  const data_versions = [...new Set(found.batch.provenance.data.map(({ version }) => version))].join();
  return { ...found, excel: () => ask({ format: "xlsx", data_versions }) };
}

/** The assets stay on no server, so both files are fetched at once. */
async function asJob(body: Blob, query: Query, report: Report): Promise<Outcome> {
  if (!isSignedIn()) throw new Failure(t("A batch of this size needs an account."), { code: "no-credential" });
  const made = await send<Doc<"Job">>({
    path: "jobs/assets",
    method: "POST",
    query: { ...query, downloads: true },
    body,
  });
  const [geojson, excel] = await finished(made, t("Running…"), report)
    .then((job) => Promise.all([fetchFile(job.result_url!), fetchFile(job.downloads.xlsx!)]))
    .finally(() => discard(made));
  return { ...(await opened(geojson)), excel: async () => excel };
}
