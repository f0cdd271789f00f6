import { SERVER_URL } from "@/components/api/client.ts";
import { refreshVolume } from "@/components/api/query-client.ts";
import { signInAgain } from "@/components/api/sign-in-again.ts";
import { toastUndo } from "@/components/api/undo.ts";
import { ApiClient } from "@/lib/client/api-client.ts";
import type { Upload } from "@/lib/client/upload/upload.ts";
import { UploadQueue } from "@/lib/client/upload/upload-queue.ts";
import { xhrTransport } from "@/lib/client/upload/xhr-transport.ts";
import { replacementMessage } from "./wording.ts";

function onChange(upload: Upload) {
  const { state, target, hold } = upload;
  if (hold === "signed-out") void signInAgain().then(() => upload.resume());
  if (state.phase !== "done" || !state.result) return;
  void refreshVolume(target.volume.id);
  const { commit, replaced, unchanged } = state.result;
  if (replaced.length === 0 || unchanged) return;
  toastUndo({ volume: target.volume, commit, message: replacementMessage(replaced, upload.progress.files) });
}

export const uploadQueue = new UploadQueue({
  api: new ApiClient({ url: SERVER_URL, transport: xhrTransport }),
  onChange,
});
