import { api } from "@/components/api/client.ts";
import { whileSignedIn } from "@/components/api/sign-in-again.ts";
import { download as downloadEntries } from "@/components/downloads/download.ts";
import { copyText } from "@/components/ui/clipboard.ts";
import { toast, toastError } from "@/components/ui/toast.ts";
import { formatCount } from "@/lib/core/format.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { Place } from "../place.ts";
import { folderName, outermost } from "./change.ts";

export function download({ volume, view }: Place, entries: Entry[]): Promise<void> {
  return downloadEntries(volume, outermost(entries), view.at);
}

export async function downloadFolder({ volume, folder, view: { at } }: Place): Promise<void> {
  try {
    const { entry } = await whileSignedIn(() => api.volume(volume.id).stat(folder, { at }));
    await downloadEntries(volume, [entry], at);
  } catch (error) {
    toastError(`Could not download ${folderName(volume, folder)}`, error);
  }
}

export async function copyPaths(entries: Entry[]): Promise<void> {
  const copied = await copyText(entries.map(({ path }) => path).join("\n"));
  if (copied) toast(entries.length === 1 ? "Copied the path" : `Copied ${formatCount(entries.length, "path")}`);
  else toastError("Could not copy", "The browser did not allow it.");
}
