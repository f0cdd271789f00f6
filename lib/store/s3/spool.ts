import { createHash } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { NoSpaceError, systemCode } from "../../core/errors.ts";
import { MiB } from "../../core/limits.ts";
import { randomText } from "../../core/names.ts";
import { writeAt } from "../../core/node/file-ranges.ts";

const MEMORY_BYTES = MiB;

/**
 * An object on its way to S3, which wants the length first and may need it all again. Past a little, it waits in a
 * nameless temporary file. A multipart upload would instead hold parts in memory, and leave them behind in a crash.
 */
export class Spool {
  size = 0;
  md5 = "";
  #pieces: Uint8Array[] = [];
  #file: FileHandle | undefined;

  async fill(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    const digest = createHash("md5");
    for await (const chunk of chunks) {
      digest.update(chunk);
      if (this.size + chunk.length <= MEMORY_BYTES) this.#pieces.push(Buffer.from(chunk));
      else await this.#spill(chunk);
      this.size += chunk.length;
    }
    this.md5 = digest.digest("base64");
  }

  /** The bytes from their start, as often as asked. */
  body(): Buffer | Readable {
    return this.#file ? Readable.from(this.#read(this.#file), { objectMode: false }) : Buffer.concat(this.#pieces);
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }

  async *#read(file: FileHandle): AsyncGenerator<Buffer> {
    for (let position = 0; position < this.size; ) {
      const { buffer, bytesRead } = await file.read({ buffer: Buffer.allocUnsafe(MEMORY_BYTES / 2), position });
      if (bytesRead === 0) throw new Error("The temporary file ended early.");
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }

  async #spill(chunk: Uint8Array): Promise<void> {
    try {
      if (!this.#file) {
        const path = join(tmpdir(), `tome-${randomText()}`);
        this.#file = await open(path, "wx+", 0o600);
        await unlink(path);
        await writeAt(this.#file, 0, Buffer.concat(this.#pieces.splice(0)));
      }
      await writeAt(this.#file, this.size, chunk);
    } catch (cause) {
      if (systemCode(cause) !== "ENOSPC") throw cause;
      throw new NoSpaceError("The server's temporary folder is full.", { hint: "Give TMPDIR more room.", cause });
    }
  }
}
