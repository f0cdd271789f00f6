import { baseName, parentPath, parsePath, ROOT, type VolumePath } from "../../../core/paths.ts";
import type { Operation } from "../../../core/wire/commits.ts";
import { findChild } from "../../tree/lookup.ts";
import { ROOT_NODE } from "../../tree/rows.ts";
import type { View } from "../../tree/view.ts";

/** Where a directory's path leads: to a stored entry (whose `node` is null unless it is a directory), or below `top`. */
type Place = { node: number | null; top?: undefined } | { top: VolumePath };

/** Tells, for one operation after another, whether it only adds to a directory that the volume does not have yet. */
export class Sorter {
  readonly #view: View;
  readonly #places = new Map<VolumePath, Place>([[ROOT, { node: ROOT_NODE }]]);
  readonly #open = new Set<VolumePath>();
  readonly #closed = new Set<VolumePath>();

  constructor(view: View) {
    this.#view = view;
  }

  /** The uppermost new directory that holds all the operation does, if it may be done ahead of the commit. */
  async topOf(operation: Operation): Promise<VolumePath | undefined> {
    if (operation.op !== "put" && operation.op !== "mkdir" && operation.op !== "symlink" && operation.op !== "mknod") {
      // It may read or change a new directory, so nothing that follows it there can be done before it.
      for (const top of this.#open) this.#closed.add(top);
      this.#open.clear();
      return undefined;
    }
    const path = validPath(operation.path);
    const directory = operation.op === "mkdir" || path === ROOT ? path : parentPath(path);
    const { top } = this.#places.get(directory) ?? (await this.#find(directory));
    if (top === undefined || this.#closed.has(top)) return undefined;
    this.#open.add(top);
    return top;
  }

  /** Answers are remembered, so that they agree with each other while others commit. */
  async #find(path: VolumePath): Promise<Place> {
    const parent = this.#places.get(parentPath(path)) ?? (await this.#find(parentPath(path)));
    let place = parent;
    if (parent.top === undefined && parent.node !== null) {
      const row = await findChild(this.#view, parent.node, baseName(path));
      place = row ? { node: row.node } : { top: path };
    }
    this.#places.set(path, place);
    return place;
  }
}

/** The commit reports a bad path, in the operation's turn. */
function validPath(path: string): VolumePath {
  try {
    return parsePath(path);
  } catch {
    return ROOT;
  }
}
