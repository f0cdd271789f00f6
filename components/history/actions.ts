import { api } from "@/components/api/client.ts";
import { lookupIn } from "@/components/api/look-up.ts";
import { refreshVolume } from "@/components/api/query-client.ts";
import { whileSignedIn } from "@/components/api/sign-in-again.ts";
import { toastUndo } from "@/components/api/undo.ts";
import { confirm } from "@/components/ui/confirm.tsx";
import { subjectOf } from "@/components/ui/name-parts.ts";
import { toast, toastError } from "@/components/ui/toast.ts";
import { commitOperations } from "@/lib/client/staging.ts";
import type { Operation } from "@/lib/core/wire/commits.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

/** Answers with the new commit, if one was made. */
async function apply(volume: VolumeInfo, operations: Operation[], message: string): Promise<number | undefined> {
  const { commit, unchanged } = await whileSignedIn(() => commitOperations(api.volume(volume.id), operations));
  if (unchanged) toast("Nothing to change", { description: "It is like that already." });
  else toastUndo({ volume, message, commit });
  await refreshVolume(volume.id);
  return unchanged ? undefined : commit;
}

function confirmRestore(name: string, at: number, present: Entry[]): Promise<boolean> {
  const effect = present.some(({ type }) => type === "directory")
    ? "Files added since then are deleted, and the others get back what they held."
    : `This replaces ${present.length === 1 ? "the file that is" : "the files that are"} there now.`;
  const description = `${effect} A restore is a new commit, so it can be undone.`;
  return confirm({ title: `Restore ${name} to commit ${at}?`, description, action: "Restore" });
}

/** Brings back what `paths` held at a commit, asking first if something is there now. */
export async function restore(volume: VolumeInfo, paths: string[], at: number): Promise<number | undefined> {
  const name = subjectOf(paths.map((path) => ({ path }))) || "the whole volume";
  try {
    const found = await lookupIn(volume.id)(paths);
    const present = found.filter((entry) => entry !== null);
    if (present.length > 0 && !(await confirmRestore(name, at, present))) return undefined;
    const operations = paths.map((path, index): Operation => {
      const current = found[index];
      // A file that changed while the question was open is spared. A folder that a job writes to changes all the time.
      return {
        op: "restore",
        path,
        at,
        ...(current?.type === "directory" ? { force: true } : { ifMatch: current?.etag }),
      };
    });
    return await apply(volume, operations, `Restored ${name}`);
  } catch (error) {
    toastError(`Could not restore ${name}`, error);
    return undefined;
  }
}

export async function undoCommit(volume: VolumeInfo, commit: number): Promise<number | undefined> {
  const description =
    "A new commit takes back what this one did and keeps everything else. It is refused if that would discard a later change.";
  if (!(await confirm({ title: `Undo commit ${commit}?`, description, action: "Undo commit" }))) return undefined;
  try {
    return await apply(volume, [{ op: "revert", commit }], `Undid commit ${commit}`);
  } catch (error) {
    toastError(`Could not undo commit ${commit}`, error);
    return undefined;
  }
}
