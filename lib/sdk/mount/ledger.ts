import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chunked } from "../../core/collections.ts";
import { baseName, joinPath, parentPath } from "../../core/paths.ts";
import { Journal } from "./journal.ts";
import type { Known } from "./known.ts";

const ITEMS_PER_LINE = 5000;
const BYTES_PER_ITEM = 200;
const NO_NAMES: ReadonlyMap<string, Known> = new Map();

/** What a directory is a mount of. */
export interface MountHeader {
  path: string;
  /** Tells this directory from a later one at the same path. */
  identity: string;
  url: string;
  volume: { id: string; name: string | null };
  subPath: string;
  readOnly: boolean;
  /** Its files have had their write permission taken away. */
  writeProtected: boolean;
  leaseId: string;
}

export function readHeader(folder: string): MountHeader | undefined {
  const path = join(folder, "mount.json");
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

export function writeHeader(folder: string, header: MountHeader): void {
  writeFileSync(join(folder, "mount.json~"), JSON.stringify(header), { flush: true });
  renameSync(join(folder, "mount.json~"), join(folder, "mount.json"));
}

export function eraseLedger(folder: string): void {
  for (const name of ["mount.json", "ledger.jsonl"]) rmSync(join(folder, name), { force: true });
}

/** A path with what it holds, or null for nothing. */
export type Update = [path: string, known: Known | null];

/** A commit or reload under way. It is written before the work, so that whoever comes next can tell what was done. */
export interface Intent {
  kind: "commit" | "reload";
  updates: Update[];
}

export type LentMode = [path: string, own: number, lent: number];

interface Line {
  set?: Update[];
  unsure?: string[];
  sure?: string[];
  intend?: Intent;
  lent?: LentMode[];
  base?: number | null;
  latest?: number;
  wentBack?: boolean;
  finished?: true;
}

function* linesOf({ set = [], unsure = [], sure = [], intend, ...last }: Line): Generator<Line> {
  for (const part of chunked(unsure, ITEMS_PER_LINE)) yield { unsure: part };
  for (const part of chunked(set, ITEMS_PER_LINE)) yield { set: part };
  for (const part of chunked(sure, ITEMS_PER_LINE)) yield { sure: part };
  if (intend) for (const updates of chunked(intend.updates, ITEMS_PER_LINE)) yield { intend: { ...intend, updates } };
  // Last, because these say that the rest is written.
  yield last;
}

/** What a mount knows of its entries, kept outside its directory. Paths are relative to that directory. */
export class Ledger {
  /** The commit at which the volume holds just what is known here, but for `unsure` paths. Null if none does. */
  base: number | null = null;
  /** The newest commit that the mount has made or seen. */
  latest = 0;
  /** Since the last reload, the server has turned out to lack such a commit, as after a restore from a backup. */
  wentBack = false;
  readonly unsure = new Set<string>();
  intent: Intent | undefined;
  /** Directories whose mode the mount has changed for a while. */
  lent: LentMode[] = [];
  readonly #directories = new Map<string, Map<string, Known>>();
  readonly #journal: Journal<Line>;
  #unsaved: Update[] = [];
  #items = 0;

  constructor(folder: string) {
    this.#journal = new Journal(join(folder, "ledger.jsonl"));
    for (const line of this.#journal.read()) this.#apply(line);
  }

  get(path: string): Known | undefined {
    return this.#directories.get(parentPath(path))?.get(baseName(path));
  }

  childrenOf(directory: string): ReadonlyMap<string, Known> {
    return this.#directories.get(directory) ?? NO_NAMES;
  }

  *entries(): Generator<[string, Known]> {
    for (const [directory, names] of this.#directories) {
      for (const [name, known] of names) yield [joinPath(directory, name), known];
    }
  }

  /** Takes effect now, and is written by the next `save`. */
  set(path: string, known: Known | null): void {
    this.#put(path, known);
    this.#unsaved.push([path, known]);
  }

  save(line?: Omit<Line, "set">): void {
    if (!line && this.#unsaved.length === 0) return;
    const set = this.#unsaved;
    this.#unsaved = [];
    this.#apply(line ?? {});
    const { base, latest, wentBack, lent, intent: intend } = this;
    const all = () =>
      linesOf({ set: [...this.entries()], unsure: [...this.unsure], intend, lent, base, latest, wentBack });
    const items = this.#items + this.unsure.size + (intend?.updates.length ?? 0);
    this.#journal.append(linesOf({ ...line, set }), all, items * BYTES_PER_ITEM);
  }

  hasGoneBackAt(head: number): boolean {
    return this.wentBack || head < this.latest;
  }

  #apply({ set = [], unsure = [], sure = [], intend, lent, base, latest, wentBack, finished }: Line): void {
    for (const [path, known] of set) this.#put(path, known);
    for (const path of unsure) this.unsure.add(path);
    for (const path of sure) this.unsure.delete(path);
    if (intend) this.intent = { ...intend, updates: (this.intent?.updates ?? []).concat(intend.updates) };
    if (lent) this.lent = lent;
    if (base !== undefined) this.base = base;
    if (latest !== undefined) this.latest = latest;
    if (wentBack !== undefined) this.wentBack = wentBack;
    if (finished) this.intent = undefined;
  }

  #put(path: string, known: Known | null): void {
    const [directory, name] = [parentPath(path), baseName(path)];
    const names = this.#directories.get(directory) ?? new Map<string, Known>();
    const weightOf = (entry: Known | null | undefined) => (entry ? entry.blocks?.length || 1 : 0);
    this.#items += weightOf(known) - weightOf(names.get(name));
    if (known) names.set(name, known);
    else names.delete(name);
    if (names.size > 0) this.#directories.set(directory, names);
    else this.#directories.delete(directory);
  }
}
