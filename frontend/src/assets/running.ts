// A batch goes as a request if it is small enough, and otherwise as a job.
import { signal } from "@preact/signals";
import { respond, send, type Query } from "../api/client";
import { Failure } from "../api/failure";
import { discard, fetchFile, finished, type Report } from "../api/jobs";
import { isSignedIn } from "../api/tokens";
import type { Doc } from "../api/types";
import { t } from "../language";
import { change } from "../view";

const MOST_BYTES = 4e6;

/** `turn` tells one drop from the next, as the same file may have been edited. */
export const dropped = signal<{ name: string; content: Blob; turn: number } | undefined>(undefined);

/** The content is copied, as a browser will not read a file again once it has changed on the disk. */
export async function take(file: File) {
  const content = new Blob([await file.slice(0, MOST_BYTES + 1).arrayBuffer()]);
  if (dropped.value && dropped.value.name !== file.name) change({ batch_crs: "" }, true); // It was the last file's.
  dropped.value = { name: file.name, content, turn: (dropped.value?.turn ?? 0) + 1 };
}

export async function run(body: Blob, query: Query, report: Report = () => true): Promise<Blob> {
  if (body.size > MOST_BYTES)
    throw new Failure(t("The file is over 4 MB. Remove columns, split it, or use the command “idfcast batch”."), {});
  try {
    return await (await respond({ path: "batch", method: "POST", query, body })).blob();
  } catch (error) {
    if (!(error instanceof Failure) || error.facts.code !== "needs-job") throw error;
  }
  if (!isSignedIn()) throw new Failure(t("A batch of this size needs an account."), { code: "no-credential" });
  const made = await send<Doc<"Job">>({ path: "jobs/assets", method: "POST", query, body });
  // The assets stay on no server.
  return finished(made, t("Running…"), report)
    .then((job) => fetchFile(job.result_url!))
    .finally(() => discard(made));
}
