import clsx from "clsx";
import { type CSSProperties, lazy, type PointerEvent, Suspense, useState } from "react";
import { useShortcuts } from "@/components/ui/keyboard.ts";
import { preference } from "@/components/ui/preference.ts";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { Notice } from "@/components/ui/states.tsx";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { Rows } from "./listing/rows.ts";
import { usePlace } from "./place.ts";

const PreviewPane = lazy(() => import("@/components/previews/preview-pane.tsx"));

/** The preview's share of the window's width, in percent. */
const SHARE = { least: 30, usual: 60, most: 75 };
const savedShare = preference("preview-share");
const clamp = (share: number) => Math.round(Math.min(SHARE.most, Math.max(SHARE.least, share)) * 10) / 10;

function Splitter({ share, onChange }: { share: number; onChange: (share: number) => void }) {
  const follow = ({ currentTarget, pointerId, clientX }: PointerEvent) => {
    if (currentTarget.hasPointerCapture(pointerId)) onChange(100 * (1 - clientX / innerWidth));
  };
  return (
    <hr
      aria-label="Width of the preview"
      aria-orientation="vertical"
      aria-valuenow={share}
      tabIndex={0}
      className="absolute inset-y-0 -left-px z-20 h-auto w-1.5 cursor-col-resize touch-none border-0 border-transparent border-l-2 outline-none hover:border-accent focus-visible:border-accent max-lg:hidden"
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={follow}
      onDoubleClick={() => onChange(SHARE.usual)}
      onKeyDown={(event) => {
        const step = { ArrowLeft: 5, ArrowRight: -5 }[event.key];
        if (!step) return;
        event.preventDefault();
        onChange(share + step);
      }}
    />
  );
}

export function PreviewSide({ entry, gone, rows }: { entry: Entry; gone: boolean; rows: Rows }) {
  const { volume, view, open, closePreview: close } = usePlace();
  const [share, setShare] = useState(() => clamp(Number(savedShare.get()) || SHARE.usual));
  const resize = (next: number) => {
    setShare(clamp(next));
    savedShare.set(String(clamp(next)));
  };

  useShortcuts({ Escape: close });

  const index = rows.indexOf(entry.path);
  const stepBy = (step: number) => {
    const neighbour = index === undefined ? undefined : rows.at(index + step);
    return neighbour && neighbour.type !== "directory" ? () => open(neighbour, { replace: true }) : undefined;
  };

  return (
    <div
      className={clsx("relative flex w-full min-w-0 flex-col", !view.preview && "lg:w-(--share) lg:border-l")}
      style={{ "--share": `${share}%` } as CSSProperties}
    >
      {!view.preview && <Splitter share={share} onChange={resize} />}
      {gone && (
        <Notice tone="warning" className="rounded-none border-x-0 border-t-0">
          This file has been moved or deleted since you opened it.
        </Notice>
      )}
      <Suspense fallback={<Spinner className="flex-1" />}>
        <PreviewPane
          volume={volume}
          entry={entry}
          at={view.at}
          onClose={close}
          onPrevious={stepBy(-1)}
          onNext={stepBy(1)}
        />
      </Suspense>
    </div>
  );
}
