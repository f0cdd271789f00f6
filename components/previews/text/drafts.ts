import { isWithin } from "@/lib/core/paths.ts";
import type { TextPreview } from "@/lib/preview/text/read-text.ts";

/** A file's text as it was read, with the version that an edit of it may replace. */
export interface Original extends TextPreview {
  etag: string | undefined;
}

export interface Draft {
  original: Original;
  text: string;
}

const kept = new Map<string, Draft>();
const warn = (event: BeforeUnloadEvent) => event.preventDefault();

/** Unsaved edits. They outlast the editor, so that a click on another file loses nothing. */
export const drafts = {
  has: (volumeId: string, path: string) => kept.has(`${volumeId}/${path}`),
  get: (volumeId: string, path: string) => kept.get(`${volumeId}/${path}`),
  set(volumeId: string, path: string, draft: Draft | undefined): void {
    if (draft) kept.set(`${volumeId}/${path}`, draft);
    else kept.delete(`${volumeId}/${path}`);
    if (kept.size > 0) addEventListener("beforeunload", warn);
    else removeEventListener("beforeunload", warn);
  },

  /** Keeps drafts with their files when those, or a folder above them, have moved. */
  move(volumeId: string, from: string, to: string): void {
    for (const [key, draft] of [...kept]) {
      if (!isWithin(key, `${volumeId}/${from}`)) continue;
      kept.delete(key);
      kept.set(
        key.replace(`${volumeId}/${from}`, () => `${volumeId}/${to}`),
        draft,
      );
    }
  },
};
