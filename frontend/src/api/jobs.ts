// Work that takes longer than a request may.
import { t } from "../language";
import { address, send, type Call } from "./client";
import { Failure, reach } from "./failure";
import { isSignedIn, refreshToken } from "./tokens";
import type { Doc } from "./types";

const POLL_MS = 700;

type Job = Doc<"Job">;

export interface Progress {
  text: string;
  share?: number;
}

/** Says whether the answer is still wanted. */
export type Report = (progress: Progress) => boolean;

export async function fetchFile(url: string): Promise<Blob> {
  const response = await reach(url);
  if (!response.ok) throw new Failure(t("The job’s result could not be fetched."), { passing: true });
  return response.blob();
}

/** If this fails, the job expires by itself. */
export const discard = ({ id }: Job) => send({ path: `jobs/${id}`, method: "DELETE" }).catch(() => {});

/** A job in parts may have several under way. */
const shareDone = ({ finished, total, progress }: Job) =>
  total > 1 ? Math.max(finished / total, progress ?? 0) : (progress ?? undefined);

/** The job, once it is done. One that fails or is no longer wanted is deleted. `start` is for one that needs a file. */
export async function finished(made: Job, doing: string, report: Report, start = async () => made): Promise<Job> {
  try {
    let job = await start();
    while (
      !job.result_url &&
      !job.error &&
      report({ text: job.status === "queued" ? t("Waiting its turn…") : doing, share: shareDone(job) })
    ) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      job = await send({ path: `jobs/${made.id}` });
    }
    if (!job.result_url) throw new Failure(job.error?.detail ?? "", { ...job.error });
    return job;
  } catch (error) {
    // A lost connection is no reason to lose the work: trying again finds the same job.
    const { passing, code } = (error as Failure).facts ?? {};
    if (made.status === "waiting" || !(passing || code === "not-found")) await discard(made);
    throw error;
  }
}

/** The server gives back any earlier job that asked the same, so a reload starts no work. */
async function run(call: Call, downloads: boolean, report: Report = () => true): Promise<Job> {
  if (!isSignedIn()) throw new Failure(t("This runs as a job, which needs an account."), { code: "no-credential" });
  const { query, body, job, jobPath: path = "jobs/answer" } = call;
  const once = async () => {
    const made = await send<Job>({ path, method: "POST", query: { ...query, ...job, reuse: true, downloads }, body });
    return finished(made, t("Running…"), report);
  };
  // Another tab, or an earlier visit to this view, may give up on the job that both were given.
  return once().catch((error) => (error.facts?.code === "not-found" ? once() : Promise.reject(error)));
}

// Unsaved data stay on no server. Their job is deleted at once, and the latest few jobs' files are kept here.
const JOBS_KEPT = 4;
const held = new Map<string, Map<string, Blob>>();

/** A job's result, or else one of its other files, if it wrote that. */
async function fileOf(call: Call, name: string, report?: Report): Promise<Blob | undefined> {
  const key = JSON.stringify([address(call), call.body, refreshToken.peek()]);
  if (held.has(key)) return held.get(key)!.get(name);
  const job = await run(call, true, report);
  const urls: Record<string, string> = { ...job.downloads, json: job.result_url! };
  if (!call.body) return urls[name] ? fetchFile(urls[name]) : undefined;
  const fetched = Object.entries(urls).map(async ([one, url]) => [one, await fetchFile(url)] as const);
  const files = new Map(await Promise.all(fetched).finally(() => discard(job)));
  held.set(key, files);
  [...held.keys()].slice(0, -JOBS_KEPT).forEach((old) => held.delete(old));
  return files.get(name);
}

export const jobAnswer = async (call: Call, report: Report) => (await fileOf(call, "json", report))!;

/** It takes a job of its own only if the answer's job has not written it. */
export async function jobDownload(call: Call): Promise<Blob> {
  const written = call.written && (await fileOf(...call.written));
  if (written) return written;
  const job = await run(call, false);
  return fetchFile(job.result_url!).finally(() => discard(job));
}
