import { KiB, MiB } from "../../core/limits.ts";
import type { ByteSource } from "../source.ts";
import { createDecoder, type Decoder } from "./decode.ts";
import type { Encoding } from "./encodings.ts";
import { chooseEncoding } from "./read-text.ts";

/** A file's text from its start, fetched in growing pieces as a parser asks for more. */
export class TextStream {
  /** What has been fetched and not yet taken. */
  text = "";
  /** The bytes fetched so far. */
  offset = 0;
  encoding: Encoding = "utf-8";
  readonly #source: ByteSource;
  readonly #chosen: Encoding | undefined;
  #decode: Decoder | undefined;

  constructor(source: ByteSource, encoding?: Encoding) {
    this.#source = source;
    this.#chosen = encoding;
  }

  get ended(): boolean {
    return this.offset >= this.#source.size;
  }

  async fetch(length = Math.min(Math.max(this.offset, 128 * KiB), 4 * MiB)): Promise<void> {
    let bytes = await this.#source.read(this.offset, this.offset + length);
    this.offset += bytes.length;
    if (!this.#decode) {
      const { encoding, markBytes } = chooseEncoding(bytes, this.#chosen);
      this.encoding = encoding;
      this.#decode = createDecoder(encoding);
      bytes = bytes.subarray(markBytes);
    }
    this.text += this.#decode(bytes, this.ended);
  }

  take(length: number): void {
    this.text = this.text.slice(length);
  }
}
