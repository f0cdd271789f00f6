import { KiB, MiB } from "../../core/limits.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { checkSize, damaged } from "../problems.ts";
import { type ByteSource, joinBytes, viewOf } from "../source.ts";
import { numberValue, type Value } from "../values.ts";

export const GGUF_TYPE = { uint32: 4, string: 8, list: 9, uint64: 10 } as const;

type Scalar = [bytes: number, read: (view: DataView, offset: number, littleEndian: boolean) => Value];

const SCALARS: Record<number, Scalar> = {
  0: [1, (view, offset) => view.getUint8(offset)],
  1: [1, (view, offset) => view.getInt8(offset)],
  2: [2, (view, offset, little) => view.getUint16(offset, little)],
  3: [2, (view, offset, little) => view.getInt16(offset, little)],
  4: [4, (view, offset, little) => view.getUint32(offset, little)],
  5: [4, (view, offset, little) => view.getInt32(offset, little)],
  6: [4, (view, offset, little) => numberValue(view.getFloat32(offset, little))],
  7: [1, (view, offset) => view.getUint8(offset) !== 0],
  10: [8, (view, offset, little) => numberValue(view.getBigUint64(offset, little))],
  11: [8, (view, offset, little) => numberValue(view.getBigInt64(offset, little))],
  12: [8, (view, offset, little) => numberValue(view.getFloat64(offset, little))],
};

/** Thrown by a read past what has been fetched. */
class Shortage {
  readonly end: number;

  constructor(end: number) {
    this.end = end;
  }
}

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Reads through a GGUF header, whose length is known only once it has been read. */
export class GgufCursor {
  offset = 0;
  littleEndian = true;
  /** Version 1 has 32-bit lengths. */
  lengthType: number = GGUF_TYPE.uint64;
  readonly #source: ByteSource;
  #start = 0;
  #bytes: Uint8Array = new Uint8Array();
  #view = viewOf(this.#bytes);

  constructor(source: ByteSource) {
    this.#source = source;
  }

  /** Calls `read` `count` times, fetching more whenever it runs short. Waiting once for each token would be slow. */
  async repeat(count: number, read: (index: number) => void): Promise<void> {
    if (count > this.#source.size - this.offset) throw damaged("GGUF", "it ends before its header does");
    for (let index = 0; index < count; ) {
      const mark = this.offset;
      try {
        read(index);
        index++;
      } catch (error) {
        if (!(error instanceof Shortage)) throw error;
        this.offset = mark;
        await this.#fetch(error.end);
      }
    }
  }

  async one<Result>(read: () => Result): Promise<Result> {
    let result: Result | undefined;
    await this.repeat(1, () => {
      result = read();
    });
    return result as Result;
  }

  /** Any value but a list. */
  value(type: number): Value {
    if (type === GGUF_TYPE.string) return this.string();
    const scalar = SCALARS[type];
    if (!scalar) throw damaged("GGUF", `its metadata has a value of unknown type ${type}`);
    return scalar[1](this.#view, this.#advance(scalar[0]), this.littleEndian);
  }

  /** Passes a value without decoding it. */
  skip(type: number): void {
    if (type === GGUF_TYPE.string) this.#advance(this.length());
    else this.value(type);
  }

  uint32(): number {
    return this.#view.getUint32(this.#advance(4), this.littleEndian);
  }

  length(): number {
    return Number(this.value(this.lengthType));
  }

  string(): string {
    const length = this.length();
    const start = this.#advance(length);
    return utf8.decode(this.#bytes.subarray(start, start + length));
  }

  #advance(length: number): number {
    const position = this.offset - this.#start;
    if (position + length > this.#bytes.length) throw new Shortage(this.offset + length);
    this.offset += length;
    return position;
  }

  async #fetch(needed: number): Promise<void> {
    if (needed > this.#source.size) throw damaged("GGUF", "it ends before its header does");
    checkSize("its header", needed, PREVIEW_LIMITS.headerBytes);
    const fetched = this.#start + this.#bytes.length;
    const more = await this.#source.read(fetched, needed + Math.min(Math.max(128 * KiB, fetched), 2 * MiB));
    this.#bytes = joinBytes([this.#bytes.subarray(this.offset - this.#start), more]);
    this.#view = viewOf(this.#bytes);
    this.#start = this.offset;
  }
}
