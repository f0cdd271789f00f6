import { InvalidArgumentError } from "../../../core/errors.ts";
import { quoted } from "../../../core/format.ts";
import { LIMITS } from "../../../core/limits.ts";
import { baseName, isWithin, joinPath, parsePath, ROOT, utf8Length, type VolumePath } from "../../../core/paths.ts";
import type { OperationOf } from "../../../core/wire/commits.ts";
import { notADirectory, pathNotFound, requireRow } from "../../tree/lookup.ts";
import type { Version } from "../../tree/rows.ts";
import { type Directory, isDirectory } from "../../tree/rows.ts";
import { reachFrom } from "../../tree/totals.ts";
import { walk } from "../../tree/walk.ts";
import { placeClone } from "../clone.ts";
import type { Draft } from "../draft.ts";
import { checkMatch, checkReach, checkWritable, type Guards, isADirectory } from "../guards.ts";
import { directoryNotEmpty } from "./remove.ts";

interface Transfer {
  from: VolumePath;
  to: VolumePath;
  source: Version;
  existing: Version | undefined;
  guards: Guards;
}

/** As in `cp` and `mv`: into an existing directory, and otherwise to that name. */
async function plan(draft: Draft, operation: OperationOf<"move" | "copy">): Promise<Transfer> {
  const from = parsePath(operation.from);
  const source = await draft.get(from);
  if (!source) throw pathNotFound(from);

  let to = parsePath(operation.to);
  if (!operation.exact) {
    const named = await draft.get(to);
    if (isDirectory(named)) to = parsePath(joinPath(to, baseName(from)));
    else if (operation.to.endsWith("/")) throw named ? notADirectory(to) : pathNotFound(to);
  }
  if (isWithin(to, from) && (to === from || isDirectory(source))) {
    const verb = operation.op === "move" ? "moved" : "copied";
    const what = from === ROOT ? "The volume's root" : quoted(from);
    throw new InvalidArgumentError(`${what} cannot be ${verb} ${to === from ? "onto" : "into"} itself.`, {
      path: from,
    });
  }

  const existing = await draft.occupant(to);
  const { force, ifMatch } = operation;
  if (!existing) checkMatch(from, source, ifMatch);
  return { from, to, source, existing, guards: existing ? { force, ifMatch } : {} };
}

/** It touches one entry, whatever a directory holds. */
export async function move(draft: Draft, operation: OperationOf<"move">): Promise<void> {
  const { from, to, source, existing, guards } = await plan(draft, operation);
  await checkWritable(draft, to, source.type, guards);
  if (existing && existing.children > 0) throw directoryNotEmpty(to, "A move replaces only an empty directory.");
  if (reachFrom(utf8Length(to), source) > LIMITS.pathBytes) {
    await draft.flush();
    await checkReach(draft.view, await requireRow(draft.view, from), to);
  }
  await draft.lift(from);
  await draft.set(to, source);
  draft.journal.record({ action: "moved", path: to, from }, { replaced: existing !== undefined });
}

export async function copy(draft: Draft, operation: OperationOf<"copy">): Promise<void> {
  const { from, to, source, existing, guards } = await plan(draft, operation);
  if (!isDirectory(source)) {
    await checkWritable(draft, to, source.type, guards);
    await draft.set(to, { ...source, link: null });
    return draft.journal.record({ action: "copied", path: to, from }, { replaced: existing !== undefined });
  }

  if (!operation.recursive) throw isADirectory(from, "To copy it with all that it holds, use recursive (-r).");
  if (existing && !isDirectory(existing)) throw notADirectory(to);
  if (isWithin(from, to)) {
    throw new InvalidArgumentError(`${quoted(from)} cannot be copied over a directory that holds it.`, { path: from });
  }
  checkMatch(to, existing, guards.ifMatch);
  await draft.flush();
  const row = (await requireRow(draft.view, from)) as Directory;
  if (existing) await merge(draft, row, to, guards.force || guards.ifMatch !== undefined);
  else await placeClone(draft, to, { view: draft.view, row, keepLinks: false });
  draft.journal.record({ action: "copied", path: to, from });
}

/** Copies a directory's contents in among what another holds. */
async function merge(draft: Draft, source: Directory, to: VolumePath, force: boolean): Promise<void> {
  await checkReach(draft.view, source, to);
  for await (const batch of walk(draft.view, source, to, { enter: () => false })) {
    await draft.prefetch(batch.map(({ path }) => path));
    for (const { path, row } of batch) {
      if (isDirectory(row) && isDirectory(await draft.get(path))) {
        await merge(draft, row, path, force);
        continue;
      }
      if (await checkWritable(draft, path, row.type, { force })) draft.journal.replaced.add(path);
      await placeClone(draft, path, { view: draft.view, row, keepLinks: false });
    }
    await draft.flush();
  }
}
