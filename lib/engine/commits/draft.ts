import { groupBy } from "../../core/collections.ts";
import { LimitExceededError } from "../../core/errors.ts";
import { formatNumber, quoted } from "../../core/format.ts";
import { baseName, parentPath, ROOT, splitPath, utf8Length, type VolumePath } from "../../core/paths.ts";
import type { Queries } from "../../store/database.ts";
import { LIVE } from "../../store/schema/volumes.ts";
import type { Engine } from "../engine.ts";
import { findChildren, notADirectory, pathLevels } from "../tree/lookup.ts";
import {
  type Directory,
  directoryState,
  isDirectory,
  ROOT_PARENT,
  type Row,
  type State,
  toRow,
  toVersion,
  type Version,
} from "../tree/rows.ts";
import { addToTotals } from "../tree/totals.ts";
import type { View } from "../tree/view.ts";
import type { Volume } from "../volumes/volume.ts";
import { Journal } from "./journal.ts";
import { type NewRow, RowChanges } from "./row-changes.ts";

/** One name in one directory: what the database has there, and what the commit has made of it. */
interface Slot {
  parent: number;
  name: string;
  stored: Row | undefined;
  /** In place of `stored`, the row that an earlier commit of the same write is going to add. */
  unwritten: NewRow | undefined;
  current: Version | undefined;
  removed: boolean;
}

interface Listing {
  slots: Map<string, Slot>;
  /** Whether a name without a slot is known to be free. */
  complete: boolean;
}

/** A tree other than the volume's own. */
interface Elsewhere {
  /** The parent of its root. */
  base?: number;
  commit?: number;
  dated?: ReadonlySet<number>;
}

/** The tree as a commit is changing it. Changes gather in memory, and `flush` turns them into rows. */
export class Draft {
  readonly engine: Engine;
  readonly tx: Queries;
  /** The volume before this commit. */
  readonly volume: Volume;
  readonly commit: number;
  readonly now: number;
  readonly journal = new Journal();
  /** Shows the live rows, and so this commit's changes as far as they are flushed. */
  readonly view: View;
  nextId: number;
  /** Counts changes, so that a caller can tell whether any were made. */
  revision = 0;
  /** Directories whose time was given, and so stays when their contents change. */
  readonly dated = new Set<number>();

  readonly #base: number;
  readonly #datedEarlier: ReadonlySet<number> | undefined;
  #listings = new Map<number, Listing>();
  readonly #dirty = new Set<Slot>();
  #changes = new RowChanges();

  constructor(engine: Engine, tx: Queries, volume: Volume, { base, commit, dated }: Elsewhere = {}) {
    this.engine = engine;
    this.tx = tx;
    this.volume = volume;
    this.commit = commit ?? volume.head + 1;
    this.#base = base ?? ROOT_PARENT;
    this.#datedEarlier = dated;
    // Retention relies on commits' times never running backwards.
    this.now = Math.max(engine.db.now(), volume.updatedAt);
    this.nextId = volume.nextId;
    this.view = { volume, at: LIVE - 1, dialect: engine.db.dialect, read: tx, scan: tx };
  }

  /** A number that this volume has never used for a directory, a list or a link. */
  newId(): number {
    return this.nextId++;
  }

  /** Loads many paths with one query for each directory. */
  async prefetch(paths: VolumePath[]): Promise<void> {
    for (const level of pathLevels(paths)) {
      for (const [parent, siblings] of groupBy(level, parentPath)) {
        const directory = await this.get(parent);
        if (isDirectory(directory)) await this.#load(directory, siblings.map(baseName));
      }
    }
  }

  async get(path: VolumePath): Promise<Version | undefined> {
    return (await this.#chain(path))[splitPath(path).length]?.current;
  }

  /** Like `get`, for a path that is about to be written: refuses one below something that is not a directory. */
  async occupant(path: VolumePath): Promise<Version | undefined> {
    const names = splitPath(path);
    const chain = await this.#chain(path);
    if (chain.length <= names.length && chain.at(-1)?.current)
      throw notADirectory(names.slice(0, chain.length - 1).join("/"));
    return chain[names.length]?.current;
  }

  /** Puts an entry at a path, in place of whatever is there, and creates the directories above it. */
  async set(path: VolumePath, state: State): Promise<void> {
    const previous = await this.#replace(path, state, false);
    if (previous?.node !== state.node) this.#discard(previous);
    if (isDirectory(state)) this.dated.add(state.node);
  }

  async remove(path: VolumePath): Promise<void> {
    this.#discard(await this.#replace(path, undefined, true));
  }

  /** Takes an entry away in order to `set` it elsewhere. */
  async lift(path: VolumePath): Promise<void> {
    await this.#replace(path, undefined, false);
  }

  async flush(): Promise<void> {
    this.#settle();
    await this.#changes.write(this.view.dialect, this.tx, this.volume);
    this.#listings.clear();
  }

  /** The draft of the following commit, which takes over what this one knows and has yet to write. */
  next(changes: Partial<Volume>): Draft {
    this.#settle();
    const next = new Draft(this.engine, this.tx, { ...this.volume, ...changes });
    next.#listings = this.#listings;
    next.#changes = this.#changes;
    return next;
  }

  #settle(): void {
    const { commit } = this;
    for (const slot of this.#dirty) {
      const { parent, name, stored, unwritten, current } = slot;
      const end = { died: commit, removed: slot.removed ? 1 : 0 } as const;
      if (unwritten) Object.assign(unwritten, end);
      else if (stored?.born === commit) this.#changes.unseen.push(stored.id);
      else if (stored) this.#changes.ended.push({ id: stored.id, ...end });
      slot.stored = undefined;
      slot.unwritten =
        current && toRow(current, { volume: this.volume.key, parent, name, born: commit, placed: current.placed });
      if (slot.unwritten) this.#changes.added.push(slot.unwritten);
    }
    this.#dirty.clear();
  }

  #discard(entry: Version | undefined): void {
    if (isDirectory(entry)) this.#changes.discarded.push(entry.node);
  }

  async #replace(path: VolumePath, state: State | undefined, removed: boolean): Promise<Version | undefined> {
    const depth = splitPath(path).length;
    let chain = await this.#chain(path);
    if (chain.length <= depth) {
      await this.occupant(path);
      await this.#replace(parentPath(path), directoryState(this.newId(), this.now), false);
      chain = await this.#chain(path);
    }
    const slot = chain.pop() as Slot;
    const previous = slot.current;
    if (state && !previous) this.#checkRoomIn(chain.at(-1)?.current, parentPath(path));

    const placed = previous && state && previous.node === state.node ? previous.placed : this.commit;
    slot.current = state && toVersion(state, this.commit, placed);
    slot.removed = removed;
    this.#dirty.add(slot);
    this.revision++;

    let distance = utf8Length(slot.name);
    for (const [height, above] of chain.reverse().entries()) {
      const earlier = above.current as Version;
      const directory = toVersion(earlier, this.commit, earlier.placed) as Directory<Version>;
      addToTotals(directory, previous, -1, { distance, isChild: height === 0 });
      addToTotals(directory, state, 1, { distance, isChild: height === 0 });
      const keepsTime = height > 0 || this.dated.has(directory.node) || this.#datedEarlier?.has(directory.node);
      if (!keepsTime) directory.mtime = this.now;
      above.current = directory;
      this.#dirty.add(above);
      distance += utf8Length(above.name) + 1;
    }
    return previous;
  }

  #checkRoomIn(directory: Version | undefined, path: VolumePath): void {
    const limit = this.engine.settings.directoryEntries;
    if (!directory || directory.children < limit) return;
    throw new LimitExceededError(
      `${quoted(path || "/")} has ${formatNumber(limit)} entries, the most that a directory holds.`,
      {
        hint: "Spread the files over several directories.",
        path,
        limit,
      },
    );
  }

  /** The slots from the root's down the path. It ends early at one that is empty or not a directory. */
  async #chain(path: VolumePath): Promise<Slot[]> {
    const chain: Slot[] = [];
    let directory: Pick<Directory, "node" | "children"> = { node: this.#base, children: 1 };
    for (const name of [ROOT, ...splitPath(path)]) {
      const { slots } = this.#listingOf(directory);
      if (!slots.has(name)) await this.#load(directory, [name]);
      const slot = slots.get(name) as Slot;
      chain.push(slot);
      if (!isDirectory(slot.current)) break;
      directory = slot.current;
    }
    return chain;
  }

  #listingOf({ node, children }: Pick<Directory, "node" | "children">): Listing {
    let listing = this.#listings.get(node);
    if (!listing) {
      listing = { slots: new Map(), complete: children === 0 };
      this.#listings.set(node, listing);
    }
    return listing;
  }

  async #load(directory: Pick<Directory, "node" | "children">, names: string[]): Promise<void> {
    const { slots, complete } = this.#listingOf(directory);
    const unknown = names.filter((name) => !slots.has(name));
    const rows = complete || unknown.length === 0 ? [] : await findChildren(this.view, directory.node, unknown);
    const byName = new Map(rows.map((row) => [row.name, row]));
    for (const name of unknown) {
      const stored = byName.get(name);
      slots.set(name, { parent: directory.node, name, stored, unwritten: undefined, current: stored, removed: false });
    }
  }
}
