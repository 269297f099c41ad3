import { zipSync } from "fflate";
import { send } from "../api/client";
import { upload } from "../api/transfer";
import type { Doc } from "../api/types";
import { reloadEverywhere } from "../api/useAnswer";
import { t } from "../language";
import type { Draft } from "./draft";
import { gzipped, REQUEST_BYTES } from "./sending";

/** `path` is the station's attachments'. */
export async function attach(path: string, file: File, facts: object = {}, onProgress = (_: number) => {}) {
  const body = { name: file.name.slice(-120), size: file.size, ...facts };
  const { url } = await send<Doc<"Attachment">>({ path, method: "POST", body });
  await upload(url!, file, onProgress).finally(reloadEverywhere);
}

/** The server reads a zip as it reads its files. */
async function asOne(files: File[]): Promise<File> {
  if (files.length === 1) return files[0]!.size > REQUEST_BYTES ? gzipped(files[0]!) : files[0]!;
  const members: Record<string, Uint8Array> = {};
  for (const [at, file] of files.entries())
    members[file.name in members ? `${at}/${file.name}` : file.name] = new Uint8Array(await file.arrayBuffer());
  return new File([zipSync(members, { level: 3 }) as Uint8Array<ArrayBuffer>], `${t("readings")}.zip`);
}

const readingsOf = async (path: string) =>
  (await send<Doc<"Attachments">>({ path })).attachments.filter(({ reading }) => reading);

export const hasReadings = async (station: string) =>
  (await readingsOf(`me/stations/${station}/attachments`).catch(() => [])).length > 0;

/** Keeps a station's dated readings with it, in place of any earlier ones, so that it can be simulated. */
export async function attachReadings(station: string, { files, options }: NonNullable<Draft["readings"]>) {
  const path = `me/stations/${station}/attachments`;
  const earlier = await readingsOf(path);
  await attach(path, await asOne(files), { reading: options });
  for (const { id } of earlier) await send({ path: `${path}/${id}`, method: "DELETE" });
}
