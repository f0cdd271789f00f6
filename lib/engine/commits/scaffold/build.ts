import { breathe } from "../../../core/node/breathe.ts";
import { ROOT, type VolumePath } from "../../../core/paths.ts";
import type { CommitRequest, Operation, SkippedOperation } from "../../../core/wire/commits.ts";
import type { Queries } from "../../../store/database.ts";
import { trimLists } from "../../content/lists.ts";
import type { Actor, Engine } from "../../engine.ts";
import { viewAt } from "../../history/snapshot.ts";
import { directoryState, toRow } from "../../tree/rows.ts";
import { setVolume, type Volume, writeVolume } from "../../volumes/volume.ts";
import { Applier, type Step } from "../apply.ts";
import { Draft } from "../draft.ts";
import { Journal } from "../journal.ts";
import { readPage, requireStaging } from "../stagings.ts";
import { Sorter } from "./sorter.ts";

// A large commit would hold the volume's lock for seconds. So what it puts into new directories is first built in a
// scaffold, a tree that the root does not reach, by short writes between which other writers take their turns. The
// commit then attaches each new directory with one row. A scaffold is an orphan from the start: whatever a refusal
// or a crash leaves of it is collected. Its rows are born earlier than the commit, which no reader can tell.

/** What the commit has left to do for one page: operations by index, and directories to attach by path. */
export interface PageRemainder {
  firstPosition: number;
  items: (number | VolumePath)[];
}

export interface Scaffold {
  /** The orphan that holds its root. */
  base: number;
  born: number;
  tops: Set<VolumePath>;
  pages: PageRemainder[];
  journal: Journal;
  dated: Set<number>;
  skipped: SkippedOperation[];
}

/** The scaffold no longer fits the volume, so the commit has to do all its work itself. */
export class ScaffoldLost extends Error {}

/** Collection takes a tree from the top down, so a scaffold that has its root is whole. */
export async function enterScaffold(engine: Engine, tx: Queries, volume: Volume, scaffold: Scaffold): Promise<Draft> {
  const draft = new Draft(engine, tx, volume, { base: scaffold.base, commit: scaffold.born, dated: scaffold.dated });
  if (!(await draft.get(ROOT))) throw new ScaffoldLost();
  return draft;
}

function startScaffold(engine: Engine, volume: Volume): Promise<Scaffold> {
  const { dialect } = engine.db;
  return writeVolume(engine, volume, async (tx, current) => {
    const [base, born] = [current.nextId, current.head + 1];
    const place = { volume: volume.key, parent: base, name: ROOT, born, placed: born };
    await dialect.insertMany(tx, "entries", [toRow(directoryState(base + 1, 0), place)]);
    await dialect.insertMany(tx, "orphans", [{ volume: volume.key, node: base }]);
    await setVolume(tx, current, { nextId: base + 2, sweepDue: 1 });
    return { base, born, tops: new Set(), pages: [], journal: new Journal(), dated: new Set(), skipped: [] };
  });
}

async function extend(engine: Engine, volume: Volume, scaffold: Scaffold, steps: Step[], request: CommitRequest) {
  if (steps.length === 0) return;
  const applier = await writeVolume(engine, volume, async (tx, current) => {
    const draft = await enterScaffold(engine, tx, current, scaffold);
    const applier = new Applier(draft, request);
    await applier.apply(steps);
    await draft.flush();
    await trimLists(engine.db.dialect, tx, current, [...draft.journal.lists]);
    await setVolume(tx, current, { nextId: draft.nextId, sweepDue: 1 });
    return applier;
  });
  scaffold.journal.absorb(applier.draft.journal);
  for (const node of applier.draft.dated) scaffold.dated.add(node);
  scaffold.skipped.push(...applier.skipped);
}

async function sortPage(sorter: Sorter, scaffold: Scaffold, operations: Operation[], firstPosition: number) {
  const ahead: Step[] = [];
  const items: PageRemainder["items"] = [];
  for (const [index, operation] of operations.entries()) {
    await breathe();
    const top = await sorter.topOf(operation);
    if (top === undefined) items.push(index);
    else {
      ahead.push({ operation, position: firstPosition + index });
      if (!scaffold.tops.has(top)) items.push(top);
      scaffold.tops.add(top);
    }
  }
  scaffold.pages.push({ firstPosition, items });
  return ahead;
}

/** Builds what it can of a staged commit, and has `publish` make the commit. */
export async function withScaffold<Result>(
  engine: Engine,
  actor: Actor,
  volume: Volume,
  request: CommitRequest & { staging: { id: string; pages: number } },
  publish: (scaffold: Scaffold) => Promise<Result>,
): Promise<Result> {
  const { id, pages } = request.staging;
  await requireStaging(engine.db.read, actor, volume, id);
  const scaffold = await startScaffold(engine, volume);
  const inUse = { volume: volume.key, base: scaffold.base };
  engine.scaffolds.add(inUse);
  try {
    const sorter = new Sorter(viewAt(engine, volume));
    for (let page = 0, position = 0; page <= pages; page++) {
      const operations = page < pages ? await readPage(engine.db.scan, volume, id, page) : request.operations;
      await extend(engine, volume, scaffold, await sortPage(sorter, scaffold, operations, position), request);
      position += operations.length;
    }
    return await publish(scaffold);
  } finally {
    engine.scaffolds.delete(inUse);
  }
}
