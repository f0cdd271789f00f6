import { ChevronDown, ChevronUp, X } from "lucide-react";
import { useEffect, useState, useSyncExternalStore } from "react";
import { IconButton } from "@/components/ui/button.tsx";
import { Progress } from "@/components/ui/progress.tsx";
import type { QueueSnapshot } from "@/lib/client/upload/upload-queue.ts";
import { formatBytes } from "@/lib/core/format.ts";
import { useQuestions } from "./questions.tsx";
import { uploadQueue } from "./queue.ts";
import { UploadRow } from "./upload-row.tsx";
import { formatTimeLeft, trayTitle } from "./wording.ts";

export { uploadQueue };

function useLeaveWarning(busy: boolean) {
  useEffect(() => {
    if (!busy) return;
    const warn = (event: BeforeUnloadEvent) => event.preventDefault();
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, [busy]);
}

/** On a phone the toasts share the tray's corner, and keep above it. */
function publishHeight(tray: HTMLElement) {
  const { style } = document.body;
  const observer = new ResizeObserver(() => style.setProperty("--tray-height", `${tray.offsetHeight}px`));
  observer.observe(tray);
  return () => {
    observer.disconnect();
    style.removeProperty("--tray-height");
  };
}

export function UploadTray() {
  const snapshot = useSyncExternalStore(uploadQueue.subscribe, uploadQueue.snapshot);
  useLeaveWarning(snapshot.active.length > 0);
  return snapshot.uploads.length > 0 && <Tray snapshot={snapshot} />;
}

function Tray({ snapshot }: { snapshot: QueueSnapshot }) {
  const { uploads, active, sentBytes, bytes, bytesPerSecond, secondsLeft } = snapshot;
  const [collapsed, setCollapsed] = useState(false);
  const questions = useQuestions(active);
  const busy = active.length > 0;
  const dismiss = (dismissed: typeof uploads) => {
    uploadQueue.dismiss(dismissed);
    document.getElementById("main")?.focus();
  };
  return (
    <section
      ref={publishHeight}
      aria-label="Uploads"
      className="fixed inset-x-3 bottom-3 z-40 flex max-h-[min(32rem,60dvh)] animate-appear flex-col overflow-hidden rounded-xl border border-line-strong bg-surface shadow-popup sm:right-4 sm:bottom-11 sm:left-auto sm:w-100"
    >
      <div className="flex h-11 shrink-0 items-center gap-2 bg-subtle pr-2 pl-3.5">
        <h2 aria-live="polite" className="shrink-0 font-semibold">
          {trayTitle(snapshot)}
        </h2>
        <p className="flex-1 truncate text-muted text-xs tabular-nums">
          {[
            busy && bytes > 0 && `${Math.floor((100 * sentBytes) / bytes)}%`,
            bytesPerSecond !== undefined && `${formatBytes(bytesPerSecond)}/s`,
            secondsLeft !== undefined && formatTimeLeft(secondsLeft),
          ]
            .filter(Boolean)
            .join(" · ")}
        </p>
        <div className="flex">
          <IconButton
            icon={collapsed ? ChevronUp : ChevronDown}
            label={collapsed ? "Expand uploads" : "Collapse uploads"}
            size="sm"
            onClick={() => setCollapsed(!collapsed)}
          />
          {!busy && <IconButton icon={X} label="Close uploads" size="sm" onClick={() => dismiss(uploads)} />}
        </div>
      </div>
      {busy && (collapsed || active.length > 1) && (
        <Progress label="All uploads" value={sentBytes} max={bytes} className="h-0.5! shrink-0 rounded-none!" />
      )}
      {!collapsed && (
        <ul className="divide-y overflow-y-auto border-t">
          {uploads.map((upload) => (
            <UploadRow
              key={upload.id}
              upload={upload}
              onAnswer={() => questions.reopen(upload)}
              onDismiss={uploads.length > 1 ? () => dismiss([upload]) : undefined}
            />
          ))}
        </ul>
      )}
      {questions.dialog}
    </section>
  );
}
