import { visibleName } from "@/components/ui/name-parts.ts";
import type { Upload } from "@/lib/client/upload/upload.ts";
import type { QueueSnapshot } from "@/lib/client/upload/upload-queue.ts";
import { formatBytes, formatCount, formatNumber } from "@/lib/core/format.ts";
import { baseName } from "@/lib/core/paths.ts";

export function formatTimeLeft(seconds: number): string {
  if (seconds < 59) return `${Math.max(1, Math.ceil(seconds))} s left`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min left` : `${Math.floor(minutes / 60)} h ${minutes % 60} min left`;
}

export function replacementMessage(replaced: string[], files: number): string {
  const what = replaced.length === 1 ? visibleName(baseName(replaced[0] ?? "")) : formatCount(replaced.length, "file");
  const added = files - replaced.length;
  return added > 0 ? `Replaced ${what} and added ${formatCount(added, "file")}` : `Replaced ${what}`;
}

export function uploadName({ names }: Upload): string {
  return names.length === 1 ? (names[0] ?? "") : `${names[0]} and ${formatNumber(names.length - 1)} more`;
}

export const isAsking = ({ state }: Upload) => state.phase === "conflicts" || state.phase === "problems";

/** The tray's heading. It changes seldom, so a screen reader can announce it. */
export function trayTitle({ uploads, active }: QueueSnapshot): string {
  const count = (phase: string) => uploads.filter(({ state }) => state.phase === phase).length;
  if (active.some(isAsking)) return "Waiting for your answer";
  if (active.length > 0) {
    if (active.every(({ hold }) => hold)) return "Paused";
    return active.some(({ trouble }) => trouble) ? "Reconnecting" : "Uploading";
  }
  if (count("failed") > 0)
    return uploads.length === 1 ? "Upload failed" : `${formatCount(count("failed"), "upload")} failed`;
  if (count("done") > 1) return `${formatCount(count("done"), "upload")} complete`;
  return count("done") === 1 ? "Upload complete" : "Upload cancelled";
}

const joined = (...parts: (string | false)[]) => parts.filter(Boolean).join(" · ");

/** Where an upload stands, in a line. */
export function statusOf({ state, hold, progress, leftOut }: Upload): string {
  const { files, storedFiles, bytes, sentBytes } = progress;
  const amount = `${formatBytes(sentBytes)} of ${formatBytes(bytes)}`;
  switch (state.phase) {
    case "failed":
      return "Failed";
    case "cancelled":
      return state.uncertain ? "Cancelled while committing; the history shows whether it arrived" : "Cancelled";
    case "conflicts":
      return `${formatCount(state.conflicts.length, "name is", "names are")} taken`;
    case "problems":
      return `${formatCount(state.items.length, "item")} could not be read`;
    case "done":
      return joined(
        state.result ? `Uploaded ${formatCount(files, "file")}` : "Nothing was uploaded",
        files > 0 && formatBytes(bytes),
        leftOut.skipped > 0 && `${formatNumber(leftOut.skipped)} skipped`,
        leftOut.unreadable > 0 && `${formatNumber(leftOut.unreadable)} unreadable`,
      );
  }
  if (hold) return joined(hold === "paused" ? "Paused" : "Waiting for you to sign in", amount);
  switch (state.phase) {
    case "reading":
      return `Found ${formatCount(files, "file")}…`;
    case "checking":
      return `Checking ${formatCount(files, "file")}…`;
    case "committing":
      return `Committing ${formatCount(files, "file")}…`;
    case "sending":
      return joined(files > 1 && `${formatNumber(storedFiles)} of ${formatCount(files, "file")}`, amount);
  }
}
