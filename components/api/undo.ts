import { dismissToast, toast, toastError } from "@/components/ui/toast.ts";
import { commitOperations } from "@/lib/client/staging.ts";
import { SECOND } from "@/lib/core/time.ts";
import type { Operation } from "@/lib/core/wire/commits.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { api } from "./client.ts";
import { refreshVolume } from "./query-client.ts";
import { whileSignedIn } from "./sign-in-again.ts";

interface Undoable {
  volume: Pick<VolumeInfo, "id" | "retentionDays">;
  /** What was done: "Deleted 3 items". */
  message: string;
  commit: number;
  /** What takes it back, where that is better than reverting the commit, as moving back is. */
  inverse?: Operation[] | undefined;
}

let latest: { volumeId: string; undo: () => void } | undefined;

/** Reports a change, with an Undo that the server refuses if it would discard a later one. */
export function toastUndo({ volume, message, commit, inverse }: Undoable): void {
  latest = undefined;
  if (!inverse && volume.retentionDays === 0) {
    toast(message);
    return;
  }
  const id = `undo-${volume.id}-${commit}`;
  const undo = async () => {
    if (latest?.undo === undo) latest = undefined;
    dismissToast(id);
    try {
      await whileSignedIn(() => commitOperations(api.volume(volume.id), inverse ?? [{ op: "revert", commit }]));
      toast("Undone", { description: message });
    } catch (error) {
      toastError("Could not undo", error);
    }
    await refreshVolume(volume.id);
  };
  latest = { volumeId: volume.id, undo };
  toast(message, { id, duration: 12 * SECOND, action: { label: "Undo", onClick: undo } });
}

/** Undoes the last change that this tab made, if it was to this volume. */
export function undoLatest(volumeId: string): void {
  if (latest?.volumeId === volumeId) latest.undo();
  else toast("Nothing to undo");
}
