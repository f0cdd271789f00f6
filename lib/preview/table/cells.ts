import { formatBytes } from "../../core/format.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { oversized } from "../problems.ts";
import { toHex } from "../source.ts";
import { decodeStrictUtf8 } from "../text/decode.ts";
import { clip, numberValue, type Value } from "../values.ts";

const DEEPEST = 32;

/** Bytes as text when that is what they are, since older writers do not mark strings; otherwise in hex. */
function bytesText(bytes: Uint8Array, room: number): string {
  const text = bytes.length <= room * 4 ? decodeStrictUtf8(bytes) : undefined;
  return text !== undefined && !text.includes("\0") ? text : `0x${toHex(bytes.subarray(0, Math.min(room, 4096)))}`;
}

/** Turns decoded values into bounded plain ones: a small file can name one huge value in every cell. */
export class CellWriter {
  clipped = false;
  #total = 0;
  #room = 0;

  cell(value: unknown): Value {
    this.#room = PREVIEW_LIMITS.cellCharacters;
    const cell = this.#convert(value, 0);
    this.#total += PREVIEW_LIMITS.cellCharacters - this.#room;
    if (this.#total <= PREVIEW_LIMITS.tableCharacters) return cell;
    throw oversized(`these rows hold more than ${formatBytes(PREVIEW_LIMITS.tableCharacters)}`).with({
      hint: "Ask for fewer rows, or download the file.",
    });
  }

  #convert(value: unknown, depth: number): Value {
    this.#room -= 4;
    if (value === null || value === undefined) return null;
    if (typeof value === "boolean") return value;
    if (typeof value === "number" || typeof value === "bigint") return numberValue(value);
    if (value instanceof Uint8Array) {
      const text = bytesText(value, Math.max(0, this.#room));
      return text.startsWith("0x") && text.length < value.length
        ? `${this.#text(text)}${this.#cut()}`
        : this.#text(text);
    }
    if (typeof value !== "object") return this.#text(String(value));
    if (depth >= DEEPEST) return this.#cut();

    if (Symbol.iterator in value) {
      const items: Value[] = [];
      for (const item of value as Iterable<unknown>) {
        if (this.#room <= 0) return [...items, this.#cut()];
        items.push(this.#convert(item, depth + 1));
      }
      return items;
    }
    const entries: [string, Value][] = [];
    for (const [key, item] of Object.entries(value)) {
      if (this.#room <= 0) return Object.fromEntries([...entries, [this.#cut(), null]]);
      entries.push([this.#text(key), this.#convert(item, depth + 1)]);
    }
    return Object.fromEntries(entries);
  }

  #text(text: string): string {
    const shown = clip(text, Math.max(this.#room, 64));
    this.clipped ||= shown !== text;
    this.#room -= shown.length;
    return shown;
  }

  #cut(): string {
    this.clipped = true;
    return "…";
  }
}
