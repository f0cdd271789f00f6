import { hash } from "node:crypto";
import { chmodSync, lstatSync, readdirSync, renameSync, rmSync } from "node:fs";
import { basename, dirname } from "node:path";
import { systemCode } from "../../core/errors.ts";
import { randomText } from "../../core/names.ts";

const DRAFT_NAME = /^\.tome-([0-9a-f]{16})-((\d+)-\w+)\.partial$/;

/** The downloads that this process is running. */
const running = new Set<string>();

function isAbandoned(owner: string, pid: number): boolean {
  if (pid === process.pid) return !running.has(owner);
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === "ESRCH";
  }
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    // A directory that can be written but not listed only costs the resume.
    return [];
  }
}

/** Removes something of our own making, even where it holds read-only directories. */
export function removeDraft(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    chmodSync(path, 0o700);
    for (const name of readdirSync(path)) removeDraft(`${path}/${name}`);
  }
  rmSync(path, { recursive: true, force: true });
}

/**
 * The hidden names under which one download builds things, each beside its destination. A name says which process
 * writes there, so downloads to one place never share a draft, and a later one takes over what a dead one left.
 */
export class Drafts {
  readonly #owner = `${process.pid}-${randomText(6)}`;
  readonly #abandoned = new Map<string, Map<string, string>>();

  constructor() {
    running.add(this.#owner);
  }

  /** The draft's path for an absolute destination. If something is there, an earlier download left it. */
  claim(destination: string): string {
    const key = hash("sha256", basename(destination)).slice(0, 16);
    const directory = dirname(destination);
    const draft = `${directory}/.tome-${key}-${this.#owner}.partial`;
    const earlier = this.#abandonedIn(directory).get(key);
    try {
      if (earlier) renameSync(`${directory}/${earlier}`, draft);
    } catch (error) {
      if (systemCode(error) !== "ENOENT") throw error;
    }
    return draft;
  }

  /** Drops what an earlier download left for a destination that turns out to need nothing. */
  discard(destination: string): void {
    if (this.#abandonedIn(dirname(destination)).size > 0) removeDraft(this.claim(destination));
  }

  close(): void {
    running.delete(this.#owner);
  }

  #abandonedIn(directory: string): Map<string, string> {
    let drafts = this.#abandoned.get(directory);
    if (drafts) return drafts;
    drafts = new Map();
    for (const name of namesIn(directory)) {
      const [, key, owner = "", pid] = DRAFT_NAME.exec(name) ?? [];
      if (key && isAbandoned(owner, Number(pid))) drafts.set(key, name);
    }
    this.#abandoned.set(directory, drafts);
    return drafts;
  }
}
