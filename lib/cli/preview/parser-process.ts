import { createReaders } from "../../preview/readers.ts";
import { serveParser } from "../../preview/worker/serve.ts";
import { UsageError } from "../failure.ts";

/** Parses files for the `tome preview` that started this process. */
export function serveParent(): void {
  const send = process.send?.bind(process);
  if (!send) throw new UsageError("This command is a part of tome preview, and does nothing alone.");
  process.on("message", serveParser(createReaders, send));
}
