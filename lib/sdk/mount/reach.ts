import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { hasCode, NotFoundError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { enclosingVolumeMounts } from "../sandbox/inside.ts";
import { ServerApi } from "../server-api.ts";
import { findVolume } from "../volumes.ts";
import { askHolder } from "./control.ts";
import { MountDirectory } from "./directory.ts";
import { type MountHeader, readHeader } from "./ledger.ts";
import { claimMount, openMount } from "./open-mount.ts";
import { recoverReload } from "./recover.ts";
import type { MountCommitResult, MountReloadResult, MountStatus } from "./results.ts";
import { isBelow, namesIn, realPathOf, stateFolderOf, statePath } from "./state.ts";
import { statusOf } from "./status.ts";
import type { MountRequest } from "./volume-mount.ts";

interface Answers {
  commit: MountCommitResult;
  reload: MountReloadResult;
  status: MountStatus;
}

/** A mount on this machine, live or not, and the path at which this process sees it. */
export interface FoundMount {
  header: MountHeader;
  seenAt: string;
}

function mountAt(path: string, seenAt = path): FoundMount[] {
  const header = readHeader(stateFolderOf(path));
  return header ? [{ header, seenAt }] : [];
}

/** The volume mounts of the sandbox that this process runs in. */
export function sandboxMounts(): FoundMount[] {
  return enclosingVolumeMounts().flatMap(({ guest, host }) => mountAt(host, guest));
}

export function allMounts(): FoundMount[] {
  const headers = namesIn(statePath("mounts")).flatMap((name) => readHeader(statePath("mounts", name)) ?? []);
  return headers.filter(({ path }) => existsSync(path)).map((header) => ({ header, seenAt: header.path }));
}

/** The innermost mount that holds a path. */
export function mountAround(local: string): FoundMount | undefined {
  const real = realPathOf(local);
  const guests = sandboxMounts().filter(({ seenAt }) => isBelow(real, seenAt));
  for (let path = real; ; path = dirname(path)) {
    const found = guests.find(({ seenAt }) => seenAt === path) ?? mountAt(path)[0];
    if (found || path === "/") return found;
  }
}

export function notAMount(path: string): NotFoundError {
  return new NotFoundError(`${quoted(path)} is not in a mount.`, {
    path,
    hint: "Name a mount's directory. `tome mount VOLUME DIR` makes one, and `tome status` lists them.",
  });
}

async function statusOfEnded(header: MountHeader): Promise<MountStatus> {
  const claim = await claimMount(header.path, true);
  let directory: MountDirectory | undefined;
  try {
    directory = new MountDirectory(header);
    await recoverReload(directory);
    return await statusOf(directory, { live: false, error: null });
  } finally {
    directory?.close();
    claim.release();
  }
}

async function askEnded(header: MountHeader, request: MountRequest): Promise<Answers[MountRequest]> {
  const { path, subPath, readOnly, writeProtected } = header;
  if (!existsSync(path)) throw notAMount(path);
  if (request === "status") return statusOfEnded(header);
  const server = new ServerApi();
  const volume = await findVolume(server, header.volume.id).catch((error) => {
    if (!hasCode(error, "VolumeNotFound") || server.url === header.url) throw error;
    throw error.with({ hint: `It was mounted from ${header.url}. Log in there, or set TOME_URL.` });
  });
  const guestPath = readOnly && !writeProtected ? path : undefined;
  const mount = await openMount(volume, path, { subPath, readOnly, guestPath, asItIs: true, backgroundCommits: false });
  try {
    return await mount[request]();
  } finally {
    await mount.release();
  }
}

/** Asks the process that keeps a mount. If that has ended, this process does the work in its place. */
export async function askMount<Request extends MountRequest>({ header, seenAt }: FoundMount, request: Request) {
  for (;;) {
    const live = await askHolder<Answers[Request]>(stateFolderOf(header.path), request);
    try {
      return { ...(live ? live.answer : ((await askEnded(header, request)) as Answers[Request])), path: seenAt };
    } catch (error) {
      // It was mounted again just now.
      if (!hasCode(error, "VolumeInUse")) throw error;
    }
  }
}
