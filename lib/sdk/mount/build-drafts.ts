import { mkdirSync, readdirSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";
import type { VolumeClient } from "../../client/volume-client.ts";
import { sumOf } from "../../core/collections.ts";
import { systemCode } from "../../core/errors.ts";
import { breathe } from "../../core/node/breathe.ts";
import { removeDraft } from "../transfer/drafts.ts";
import type { FetchOptions } from "../transfer/fetch-blocks.ts";
import { type FileToFetch, fetchFiles } from "../transfer/fetch-files.ts";
import { makeLink, makeSpecial, reuse } from "../transfer/local-writer.ts";
import type { MountDirectory } from "./directory.ts";
import { isDirectory } from "./known.ts";
import { flush } from "./local.ts";
import type { Step } from "./reload-plan.ts";
import { shortHash } from "./state.ts";

function canRename(from: string, to: string): boolean {
  try {
    // Linux refuses a rename between two mounts of one device too, and says so before it looks for the name.
    renameSync(join(from, "absent"), join(to, "absent"));
  } catch (error) {
    if (systemCode(error) === "EXDEV") return false;
  }
  return statSync(from).dev === statSync(to).dev;
}

/** Where a reload builds entries: outside the mount if they can be renamed from there. It outlasts a kill. */
export function draftsFolderOf({ folder, path, draftsName }: MountDirectory): string {
  return canRename(folder, path) ? join(folder, "drafts") : join(path, draftsName);
}

/** Builds every entry that the steps will put in place, whole and on the disk, without touching the mount's own. */
export async function buildDrafts(
  directory: MountDirectory,
  api: VolumeClient,
  steps: Step[],
  options: FetchOptions,
): Promise<void> {
  const { ledger } = directory;
  const folder = draftsFolderOf(directory);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const leftovers = new Set(readdirSync(folder));
  /** By first block, so that a file that was renamed or copied in the volume is not fetched. */
  const atHand = new Map<string | undefined, string>();
  for (const [path, { blocks }] of ledger.entries()) if (blocks?.[0]) atHand.set(blocks[0].hash, path);

  const files: FileToFetch[] = [];
  const others: (FileToFetch & Pick<Step, "linkTo">)[] = [];
  for (const step of steps) {
    const { path, entry, linkTo } = step;
    if (!entry || isDirectory(entry) || step.inPlace) continue;
    await breathe();
    const name = shortHash(path);
    const draft = `${folder}/${name}`;
    step.draft = draft;
    const resume = leftovers.delete(name) && reuse({ entry, draft }, !linkTo);
    const own = ledger.get(path)?.type === "file" ? path : undefined;
    const first = entry.blocks?.[0]?.hash;
    const old = own && ledger.get(own)?.blocks?.[0]?.hash === first ? own : (atHand.get(first) ?? own);
    if (entry.type === "file" && !linkTo) files.push({ entry, draft, resume, old: old && directory.locate(old) });
    else others.push({ entry, draft, linkTo });
  }
  for (const name of leftovers) removeDraft(`${folder}/${name}`);

  options.tally.add({ totalFiles: files.length, totalBytes: sumOf(files, ({ entry }) => entry.size) });
  for await (const _ of fetchFiles(api, files, options)) options.tally.add({ files: 1 });
  for (const other of others) {
    await breathe();
    const { linkTo } = other;
    if (linkTo) makeLink(linkTo.draft ?? directory.locate(linkTo.path), other);
    else makeSpecial(other.entry, other.draft);
  }
  const written = files.map(({ draft }) => draft);
  await flush(written, folder);
}
