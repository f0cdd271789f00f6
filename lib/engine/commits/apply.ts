import { sql } from "kysely";
import { chunked } from "../../core/collections.ts";
import { BlocksMissingError, InvalidArgumentError } from "../../core/errors.ts";
import { formatCount } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import { breathe } from "../../core/node/breathe.ts";
import { parsePath, type VolumePath } from "../../core/paths.ts";
import type { Operation, OperationOf, SkippedOperation } from "../../core/wire/commits.ts";
import type { Draft } from "./draft.ts";
import { isRefusal } from "./guards.ts";
import { link, mkdir, mknod, symlink } from "./operations/create.ts";
import { put } from "./operations/put.ts";
import { remove } from "./operations/remove.ts";
import { restore, revert } from "./operations/restore.ts";
import { copy, move } from "./operations/transfer.ts";

type Handlers = { [Kind in Operation["op"]]: (draft: Draft, operation: OperationOf<Kind>) => Promise<void> };

const HANDLERS: Handlers = { mkdir, remove, move, copy, put, symlink, mknod, link, restore, revert };

const OPERATIONS_PER_FLUSH = 1000;
/** A commit of fewer never pauses, so that a batch of small ones holds the lock no longer than it must. */
const OPERATIONS_PER_BREATH = 50;

/** An operation, and its place among all of its commit's. */
export interface Step {
  operation: Operation;
  position: number;
}

/** Applies a commit's operations, in order, however many pages they come in. */
export class Applier {
  readonly skipped: SkippedOperation[] = [];
  readonly draft: Draft;
  readonly #partial: boolean;
  readonly #prepared: boolean;
  #sinceFlush = 0;

  /** With `prepared`, the caller has called `prepareFor` on all the operations. */
  constructor(
    draft: Draft,
    { partial = false, prepared = false }: { partial?: boolean | undefined; prepared?: boolean },
  ) {
    this.#prepared = prepared;
    this.draft = draft;
    this.#partial = partial;
  }

  async apply(steps: Step[]): Promise<void> {
    if (!this.#prepared)
      await confirmBlocks(
        this.draft,
        steps.map(({ operation }) => operation),
      );
    for (const some of chunked(steps, OPERATIONS_PER_FLUSH)) {
      this.#sinceFlush += some.length;
      if (this.#sinceFlush > OPERATIONS_PER_FLUSH) {
        await this.draft.flush();
        this.#sinceFlush = some.length;
      }
      if (some.length > 1) await this.draft.prefetch(some.flatMap(({ operation }) => pathsOf(operation)));
      for (const step of some) {
        await this.#applyOne(step);
        if (step.position % OPERATIONS_PER_BREATH === OPERATIONS_PER_BREATH - 1) await breathe();
      }
    }
  }

  async #applyOne({ operation, position }: Step): Promise<void> {
    const { revision } = this.draft;
    try {
      await (HANDLERS[operation.op] as (draft: Draft, operation: Operation) => Promise<void>)(this.draft, operation);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      // An operation that failed halfway cannot be left out.
      if (!this.#partial || this.draft.revision !== revision || error.code === "CommitExpired") {
        throw error.with({ operation: position });
      }
      const path = "path" in operation ? operation.path : "to" in operation ? operation.to : undefined;
      this.skipped.push({ operation: position, code: error.code, detail: error.message, path });
    }
  }
}

/** Does for many commits at once what each would otherwise ask the database. */
export async function prepareFor(draft: Draft, operations: Operation[]): Promise<void> {
  await confirmBlocks(draft, operations);
  await draft.prefetch(operations.flatMap(pathsOf));
}

function pathsOf(operation: Operation): VolumePath[] {
  const paths = "path" in operation ? [operation.path] : "from" in operation ? [operation.from, operation.to] : [];
  try {
    return paths.map(parsePath);
  } catch {
    // The operation reports its own bad path, in its turn.
    return [];
  }
}

export function hashesOf(operations: Operation[]): string[] {
  return [...new Set(operations.flatMap((each) => (each.op === "put" ? each.blocks.map((block) => block.hash) : [])))];
}

/** Under the volume's lock, so collection cannot come between. The mark tells a sweep under way to spare them. */
async function confirmBlocks({ tx, volume, view }: Draft, operations: Operation[]): Promise<void> {
  const hashes = hashesOf(operations);
  if (hashes.length === 0) return;
  const { rows } = await sql<{ hash: string; size: number }>`
    update blocks set sweep = ${volume.sweep + 1}, claims = case when claims > 0 then claims - 1 else 0 end
    where volume = ${volume.key} and damaged = 0 and hash in ${view.dialect.list(hashes)}
    returning hash, size`.execute(tx);
  const sizes = new Map(rows.map(({ hash, size }) => [hash, size]));
  const missing = hashes.filter((hash) => !sizes.has(hash));
  if (missing.length > 0) {
    throw new BlocksMissingError(`The commit names ${formatCount(missing.length, "block")} that the volume lacks.`, {
      hint: "Send those blocks, then commit again.",
      hashes: missing.slice(0, LIMITS.batchItems),
    });
  }
  for (const operation of operations) {
    const wrong = operation.op === "put" && operation.blocks.find(({ hash, size }) => sizes.get(hash) !== size);
    if (wrong)
      throw new InvalidArgumentError(`The block ${wrong.hash} has ${sizes.get(wrong.hash)} bytes, not ${wrong.size}.`);
  }
}
