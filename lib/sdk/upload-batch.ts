import { statSync } from "node:fs";
import { basename } from "node:path";
import { Readable } from "node:stream";
import { InvalidArgumentError, IsADirectoryError, NotADirectoryError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { parsePath } from "../core/paths.ts";
import type { ByteStream } from "./transfer/send-stream.ts";
import type { UploadSource } from "./transfer/upload-plan.ts";

/** What one `batchUpload` will commit. Nothing is read until its callback has ended. */
export interface UploadBatch {
  /** Adds a local file, bytes or a stream. A local file keeps its name if `path` ends in `/`. */
  putFile(source: string | Uint8Array | ByteStream, path: string, options?: { mode?: number | undefined }): void;
  /** Adds a local directory, whose contents land below `path`. */
  putDirectory(source: string, path: string, options?: { exclude?: string[] | undefined }): void;
}

function fileSource(from: UploadSource["from"], path: string): UploadSource {
  if (typeof from === "string") {
    if (statSync(from).isDirectory()) {
      throw new IsADirectoryError(`${quoted(from)} is a directory.`, { hint: "Add it with putDirectory." });
    }
    return { from, to: parsePath(path.endsWith("/") ? path + basename(from) : path) };
  }
  if (!(from instanceof Uint8Array) && typeof from?.[Symbol.asyncIterator] !== "function") {
    throw new InvalidArgumentError("putFile takes a local path, a Uint8Array or a stream.");
  }
  if (path.endsWith("/")) throw new InvalidArgumentError(`${quoted(path)} ends in "/", so it gives the file no name.`);
  return { from, to: parsePath(path) };
}

/** Has `fill` name a batch's sources, then hands them to `send`. Node streams are closed whatever happens. */
export async function withBatch<Result>(
  fill: (batch: UploadBatch) => unknown,
  send: (sources: UploadSource[]) => Promise<Result>,
): Promise<Result> {
  const sources: UploadSource[] = [];
  const streams: Readable[] = [];
  let open = true;
  const add = (source: UploadSource) => {
    if (open) return void sources.push(source);
    throw new InvalidArgumentError("This batch has ended.", { hint: "Await everything inside its callback." });
  };
  try {
    await fill({
      putFile(from, path, { mode } = {}) {
        // A stream that fails before its turn gives that error when it is read.
        if (from instanceof Readable) streams.push(from.on("error", () => {}));
        add({ ...fileSource(from, path), mode });
      },
      putDirectory(from, path, { exclude } = {}) {
        if (statSync(from).isDirectory()) return add({ from, to: parsePath(path), exclude });
        throw new NotADirectoryError(`${quoted(from)} is not a directory.`, { hint: "Add it with putFile." });
      },
    });
    open = false;
    return await send(sources);
  } finally {
    open = false;
    for (const stream of streams) stream.destroy();
  }
}
