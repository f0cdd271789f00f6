"use client";

import { type ReactNode, useEffect } from "react";
import { carriesFiles } from "./drags.ts";
import { loadedTray } from "./start-upload.ts";

/** A browser would leave the page, and its uploads, to show a file that is dropped where nothing takes it. */
function refuseStrayDrop(event: DragEvent) {
  if (event.defaultPrevented || !carriesFiles(event)) return;
  event.preventDefault();
  event.dataTransfer.dropEffect = "none";
}

/** Around every page, the sign-in page included, so uploads outlive navigation. */
export function UploadProvider({ children }: { children: ReactNode }) {
  const Tray = loadedTray.useValue();
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragover", "drop"] as const)
      addEventListener(type, refuseStrayDrop, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return (
    <>
      {children}
      {Tray && <Tray />}
    </>
  );
}
