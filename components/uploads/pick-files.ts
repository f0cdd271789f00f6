import type { UploadTarget } from "@/lib/client/upload/upload.ts";
import { prepareUpload, startUpload } from "./start-upload.ts";

/** Opens the system's picker and uploads what is chosen. Call it from a click or a key press. */
export function pickAndUpload(target: UploadTarget, kind: "files" | "folder"): void {
  const input = document.createElement("input");
  Object.assign(input, { type: "file", multiple: true, webkitdirectory: kind === "folder", hidden: true });
  input.oncancel = () => input.remove();
  input.onchange = () => {
    void startUpload(target, [...(input.files ?? [])]);
    input.remove();
  };
  // Safari forgets an input that is not in the page while its picker is open.
  document.body.append(input);
  input.click();
  prepareUpload();
}
