import { execFile } from "node:child_process";
import { lstatSync, readdirSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { VolumeBusyError } from "../../core/errors.ts";
import { formatCount, quoted } from "../../core/format.ts";
import { breathe } from "../../core/node/breathe.ts";

export interface OpenFile {
  /** Relative to the mount. */
  path: string;
  inode: number;
  pid: number;
  command: string;
  writing: boolean;
}

const MAPPING = /^\S+ (\S+) \S+ \S+ (\d+) +(\/.*)$/gm;

/** Processes and their files come and go while they are looked at, and other users' are closed to us. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

async function askProc(directory: string): Promise<OpenFile[]> {
  const tops = new Set(readdirSync(directory));
  /** A sandbox or container sees the mount under another path, so any tail of a path may be the one in the mount. */
  function* candidates(seen: string) {
    const names = seen.split("/");
    for (const [index, name] of names.entries()) {
      if (!tops.has(name)) continue;
      const path = names.slice(index).join("/");
      const stats = attempt(() => lstatSync(`${directory}/${path}`, { throwIfNoEntry: false }));
      if (stats?.isFile()) yield { path, stats };
    }
  }

  const found: OpenFile[] = [];
  for (const pid of readdirSync("/proc").filter((name) => /^\d+$/.test(name))) {
    await breathe();
    const read = (name: string) => attempt(() => readFileSync(`/proc/${pid}/${name}`, "utf8")) ?? "";
    const add = (path: string, inode: number, writing: boolean) =>
      found.push({ path, inode, writing, pid: Number(pid), command: read("comm").trim() });
    for (const descriptor of attempt(() => readdirSync(`/proc/${pid}/fd`)) ?? []) {
      const link = `/proc/${pid}/fd/${descriptor}`;
      for (const { path, stats } of candidates(attempt(() => readlinkSync(link)) ?? "")) {
        const held = attempt(() => statSync(link));
        // The link's own permission bits say how the file was opened.
        const writing = ((attempt(() => lstatSync(link).mode) ?? 0) & 0o200) !== 0;
        if (held?.ino === stats.ino && held.dev === stats.dev) add(path, stats.ino, writing);
      }
    }
    for (const [, access = "", inode, seen = ""] of read("maps").matchAll(MAPPING)) {
      for (const { path, stats } of candidates(seen)) {
        if (stats.ino === Number(inode)) add(path, stats.ino, /^.w.s$/.test(access));
      }
    }
  }
  return found;
}

/** For systems without /proc. */
export async function askLsof(directory: string): Promise<OpenFile[]> {
  // It exits with 1 whenever one process could not be read.
  const output = await new Promise<string>((resolve) => {
    execFile("lsof", ["-nPw", "-F", "pcfatin"], { maxBuffer: Number.POSITIVE_INFINITY }, (_, text) => resolve(text));
  });
  const found: OpenFile[] = [];
  const fields: Record<string, string> = {};
  for (const line of output.split("\n")) {
    fields[line.charAt(0)] = line.slice(1);
    if (!line.startsWith(`n${directory}/`) || fields.t !== "REG") continue;
    const { i: inode, p: pid, c: command = "", a: access = "" } = fields;
    const path = line.slice(`n${directory}/`.length);
    found.push({ path, inode: Number(inode), pid: Number(pid), command, writing: /[wu]/.test(access) });
  }
  return found;
}

/** The files below a directory that a process has open or mapped. */
export function openFilesIn(directory: string): Promise<OpenFile[]> {
  return process.platform === "linux" ? askProc(directory) : askLsof(directory);
}

export function volumeBusy({ path, pid, command }: OpenFile, all: OpenFile[]): VolumeBusyError {
  const others = new Set(all.map((file) => file.path)).size - 1;
  const more = others > 0 ? `, and ${formatCount(others, "other file is", "other files are")} open too` : "";
  return new VolumeBusyError(`The mount cannot reload: ${command} (process ${pid}) has ${quoted(path)} open${more}.`, {
    path,
    pid,
    process: command,
    hint: "Close the mount's files, then reload.",
  });
}
