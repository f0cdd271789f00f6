import { CloudOff } from "lucide-react";
import { serverAway } from "./live-updates.ts";

/** Warns that what the page shows may be out of date. */
export function ConnectionNotice() {
  if (!serverAway.useValue()) return null;
  return (
    <p
      role="status"
      data-tooltip="The server is not answering. The page catches up when it is back."
      className="flex h-7 shrink-0 items-center gap-1.5 rounded-md bg-warning-soft px-2 font-medium text-warning text-xs"
    >
      <CloudOff className="size-3.5" />
      <span className="max-sm:sr-only">Reconnecting…</span>
    </p>
  );
}
