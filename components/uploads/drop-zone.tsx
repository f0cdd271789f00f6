import { Upload } from "lucide-react";
import { useEffect, useEffectEvent, useState } from "react";
import { volumeName } from "@/components/api/volumes.ts";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { selectionOf } from "@/lib/client/upload/selection.ts";
import type { UploadTarget } from "@/lib/client/upload/upload.ts";
import { joinPath } from "@/lib/core/paths.ts";
import { followFileDrags } from "./drags.ts";
import { prepareUpload, startUpload } from "./start-upload.ts";

/**
 * Uploads what is dropped or pasted anywhere on the page. Render it only where the user may write.
 * Folder rows and breadcrumbs carry `data-drop-path`, and light up while they have the attribute `data-drop-active`.
 */
export function DropZone({ volume, path }: UploadTarget) {
  const [drag, setDrag] = useState<HTMLElement | "page">();
  const folder = drag === "page" ? undefined : drag;
  const upload = useEffectEvent((transfer: DataTransfer, onto?: HTMLElement) => {
    void startUpload({ volume, path: onto?.dataset.dropPath ?? path }, selectionOf(transfer));
  });

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    followFileDrags(
      { onOver: (over) => setDrag(over ?? "page"), onEnd: () => setDrag(undefined), onDrop: upload },
      signal,
    );
    const paste = (event: ClipboardEvent) => {
      const typing = (event.target as Element).closest?.(
        "input:not([type=checkbox]), textarea, [contenteditable], [role=dialog]",
      );
      if (typing || !event.clipboardData?.types.includes("Files")) return;
      event.preventDefault();
      upload(event.clipboardData);
    };
    document.addEventListener("paste", paste, { signal });
    return () => listening.abort();
  }, []);

  useEffect(() => {
    if (drag) prepareUpload();
    folder?.setAttribute("data-drop-active", "");
    return () => folder?.removeAttribute("data-drop-active");
  }, [drag, folder]);

  return drag && <DropHint target={joinPath(volumeName(volume), folder?.dataset.dropPath ?? path)} framed={!folder} />;
}

function DropHint({ target, framed }: { target: string; framed: boolean }) {
  return (
    <div className="pointer-events-none fixed inset-0 z-45 flex animate-appear items-end justify-center p-4 pb-14">
      {framed && <div className="absolute inset-0 border-2 border-accent-solid bg-accent-solid/5" />}
      <p
        role="status"
        className="relative flex max-w-full items-center gap-2 rounded-full bg-accent-solid px-4 py-2 text-white shadow-popup"
      >
        <Upload />
        <span className="wrap-anywhere min-w-0">
          Drop to upload to <VisibleName name={target} className="font-semibold" />
        </span>
      </p>
    </div>
  );
}
