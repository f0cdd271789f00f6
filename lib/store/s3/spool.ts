import { createHash } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { NoSpaceError, systemCode } from "../../core/errors.ts";
import { MiB } from "../../core/limits.ts";
import { randomText } from "../../core/names.ts";

const MEMORY_BYTES = MiB;
const MEMORY_PIECES = 4096;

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
    let spilled = 0;
    for await (const chunk of chunks) {
      digest.update(chunk);
      this.#pieces.push(chunk);
      this.size += chunk.length;
      if (this.size - spilled <= MEMORY_BYTES && this.#pieces.length < MEMORY_PIECES) continue;
      await this.#spill();
      spilled = this.size;
    }
    if (this.#file) await this.#spill();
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

  async #spill(): Promise<void> {
    try {
      if (!this.#file) {
        const path = join(tmpdir(), `tome-${randomText()}`);
        this.#file = await open(path, "wx+", 0o600);
        await unlink(path);
      }
      await this.#file.appendFile(Buffer.concat(this.#pieces.splice(0)));
    } catch (cause) {
      if (systemCode(cause) !== "ENOSPC") throw cause;
      throw new NoSpaceError("The server's temporary folder is full.", { hint: "Give TMPDIR more room.", cause });
    }
  }
}
