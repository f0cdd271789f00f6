import type { VolumePath } from "../../../core/paths.ts";
import type { Operation } from "../../../core/wire/commits.ts";
import { allowsIndex } from "../../../store/schema/volumes.ts";
import type { Version } from "../../tree/rows.ts";
import { type Directory, isDirectory } from "../../tree/rows.ts";
import type { Applier, Step } from "../apply.ts";
import type { Draft } from "../draft.ts";
import { isRefusal } from "../guards.ts";
import { enterScaffold, type Scaffold, ScaffoldLost } from "./build.ts";

/** Takes the new directories out of the scaffold. One whose operations were all skipped is not there. */
async function detachTops({ engine, tx, volume }: Draft, scaffold: Scaffold) {
  const built = await enterScaffold(engine, tx, volume, scaffold);
  await built.prefetch([...scaffold.tops]);
  const tops = new Map<VolumePath, Directory<Version>>();
  for (const path of scaffold.tops) {
    const directory = await built.get(path);
    if (isDirectory(directory)) tops.set(path, directory);
  }
  const nodes = engine.db.dialect.list([...tops.values()].map(({ node }) => node));
  await tx
    .deleteFrom("entries")
    .where(allowsIndex("entries_by_node"))
    .where("volume", "=", volume.key)
    .where("node", "in", nodes)
    .execute();
  return tops;
}

async function attach(draft: Draft, path: VolumePath, directory: Directory<Version>): Promise<void> {
  try {
    if (await draft.occupant(path)) throw new ScaffoldLost();
    await draft.set(path, directory);
  } catch (error) {
    // Which operation is refused, and why, shows when they are applied one by one.
    throw isRefusal(error) ? new ScaffoldLost() : error;
  }
}

/** Attaches each new directory in the turn of its first operation, and applies the operations that were left. */
export async function applyRemainder(
  applier: Applier,
  scaffold: Scaffold,
  operationsOf: (page: number) => Promise<Operation[]>,
): Promise<void> {
  const { draft } = applier;
  const tops = await detachTops(draft, scaffold);
  draft.journal.absorb(scaffold.journal);
  for (const node of scaffold.dated) draft.dated.add(node);

  for (const [page, { firstPosition, items }] of scaffold.pages.entries()) {
    const operations = items.some((item) => typeof item === "number") ? await operationsOf(page) : [];
    await draft.prefetch(items.filter((item) => typeof item === "string"));
    let steps: Step[] = [];
    for (const item of items) {
      if (typeof item === "number") {
        const operation = operations[item];
        if (!operation) throw new ScaffoldLost();
        steps.push({ operation, position: firstPosition + item });
        continue;
      }
      await applier.apply(steps);
      steps = [];
      const directory = tops.get(item);
      if (directory) await attach(draft, item, directory);
    }
    await applier.apply(steps);
  }
  for (const skipped of scaffold.skipped) applier.skipped.push(skipped);
  applier.skipped.sort((left, right) => left.operation - right.operation);
}
