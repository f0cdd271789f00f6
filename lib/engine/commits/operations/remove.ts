import { DirectoryNotEmptyError, InvalidArgumentError } from "../../../core/errors.ts";
import { quoted } from "../../../core/format.ts";
import { parsePath, ROOT } from "../../../core/paths.ts";
import type { OperationOf } from "../../../core/wire/commits.ts";
import { pathNotFound } from "../../tree/lookup.ts";
import type { Draft } from "../draft.ts";
import { checkMatch } from "../guards.ts";

export function directoryNotEmpty(path: string, hint: string): Error {
  return new DirectoryNotEmptyError(`The directory ${quoted(path || "/")} is not empty.`, { path, hint });
}

export async function remove(draft: Draft, operation: OperationOf<"remove">): Promise<void> {
  const path = parsePath(operation.path);
  if (path === ROOT) {
    throw new InvalidArgumentError("The volume's root cannot be removed.", {
      hint: "Name the entries to remove.",
      path,
    });
  }
  const existing = await draft.get(path);
  if (!existing && operation.allowMissing) return;
  checkMatch(path, existing, operation.ifMatch);
  if (!existing) throw pathNotFound(path);
  if (existing.children > 0 && !operation.recursive) {
    throw directoryNotEmpty(path, "To remove it with all that it holds, use recursive (-r).");
  }
  await draft.remove(path);
  draft.journal.record({ action: "removed", path });
}
