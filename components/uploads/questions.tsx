import { useState } from "react";
import type { Upload, UploadState } from "@/lib/client/upload/upload.ts";
import { ConflictDialog } from "./conflict-dialog.tsx";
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

function Question({ upload, onClose }: { upload: Upload; onClose: () => void }) {
  const { state } = upload;
  const exits = { onClose, onCancel: () => upload.cancel() };
  if (state.phase === "conflicts") return <ConflictDialog {...state} {...exits} volume={upload.target.volume} />;
  if (state.phase === "problems") return <ProblemsDialog {...state} {...exits} upload={upload} />;
  return null;
}
