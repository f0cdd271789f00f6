import type { ComponentType } from "react";
import { createStore } from "@/components/ui/store.ts";
import { toastError } from "@/components/ui/toast.ts";
import type { Selection } from "@/lib/client/upload/selection.ts";
import type { UploadTarget } from "@/lib/client/upload/upload.ts";

/** The tray, once its code has been loaded. */
export const loadedTray = createStore<ComponentType | undefined>(undefined);

// Most visits upload nothing, so none of this is in a page's first script.
const load = () => import("./upload-tray.tsx");

/** Call it at the first sign of an upload, so that it starts without a wait. */
export function prepareUpload(): void {
  load().catch(() => {});
}

export async function startUpload(target: UploadTarget, selection: Selection): Promise<void> {
  if (selection.length === 0) return;
  try {
    const { UploadTray, uploadQueue } = await load();
    uploadQueue.add(target, selection);
    loadedTray.set(UploadTray);
  } catch (error) {
    toastError("Could not start the upload", error);
  }
}
