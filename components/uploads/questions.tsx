import { useState } from "react";
import { ConflictDialog, type Facts } from "@/components/conflicts/conflict-dialog.tsx";
import { type Item, includedFiles } from "@/lib/client/upload/items.ts";
import type { Upload, UploadState } from "@/lib/client/upload/upload.ts";
import { sumOf } from "@/lib/core/collections.ts";
import { SECOND } from "@/lib/core/time.ts";
import { ProblemsDialog } from "./problems-dialog.tsx";
import { isAsking } from "./wording.ts";

/** The dialog of the oldest upload that has a question. Closing it only puts it off: hours of sending may be at stake. */
export function useQuestions(active: Upload[]) {
  const [putOff, setPutOff] = useState<UploadState[]>([]);
  const upload = active.findLast((upload) => isAsking(upload) && !putOff.includes(upload.state));
  return {
    reopen: ({ state }: Upload) => setPutOff(putOff.filter((other) => other !== state)),
    dialog: upload && <Question key={upload.id} upload={upload} onClose={() => setPutOff([...putOff, upload.state])} />,
  };
}

function factsOf(item: Item): Facts {
  if (item.type === "file") return { type: "file", size: item.size, mtime: item.file.lastModified / SECOND };
  return { type: "directory", size: sumOf(includedFiles(item), ({ size }) => size) };
}

function Question({ upload, onClose }: { upload: Upload; onClose: () => void }) {
  const { state } = upload;
  const exits = { onClose, onCancel: () => upload.cancel() };
  if (state.phase === "conflicts") {
    return <ConflictDialog {...state} {...exits} action="upload" volume={upload.target.volume} factsOf={factsOf} />;
  }
  if (state.phase === "problems") return <ProblemsDialog {...state} {...exits} upload={upload} />;
  return null;
}
