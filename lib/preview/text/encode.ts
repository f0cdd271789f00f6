import { InvalidArgumentError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { viewOf } from "../source.ts";
import { createDecoder } from "./decode.ts";
import { ENCODINGS, type Encoding, MULTI_BYTE_CODE_PAGES, unitBytes } from "./encodings.ts";

const tables = new Map<Encoding, Map<string, number[]>>();

/** The platform decodes code pages but does not encode them, so its decoder is run over every short sequence. */
function tableOf(encoding: Encoding): Map<string, number[]> {
  const table = tables.get(encoding) ?? new Map<string, number[]>();
  if (table.size > 0) return table;
  const decode = createDecoder(encoding);
  const add = (...bytes: number[]) => {
    const text = decode(Uint8Array.from(bytes), true);
    if (text !== "\ufffd" && [...text].length === 1 && !table.has(text)) table.set(text, bytes);
  };
  for (let byte = 0; byte <= 0xff; byte++) add(byte);
  if (MULTI_BYTE_CODE_PAGES.includes(encoding)) {
    for (let lead = 0x81; lead <= 0xfe; lead++) for (let trail = 0x40; trail <= 0xfe; trail++) add(lead, trail);
  }
  tables.set(encoding, table);
  return table;
}

function encodeWide(text: string, encoding: Encoding): Uint8Array {
  const width = unitBytes(encoding);
  const units = width === 2 ? text.split("") : [...text];
  const bytes = new Uint8Array(units.length * width);
  const view = viewOf(bytes);
  const set = (width === 2 ? view.setUint16 : view.setUint32).bind(view);
  for (const [index, unit] of units.entries()) set(index * width, unit.codePointAt(0) ?? 0, encoding.endsWith("le"));
  return bytes;
}

/** Throws, naming the character and its line, rather than write a "?" in its place. */
export function encode(text: string, encoding: Encoding, byteOrderMark = false): Uint8Array {
  const marked = byteOrderMark ? `\ufeff${text}` : text;
  if (encoding === "utf-8") return new TextEncoder().encode(marked);
  if (unitBytes(encoding) > 1) return encodeWide(marked, encoding);

  const table = tableOf(encoding);
  const bytes: number[] = [];
  for (const character of text) {
    const sequence = table.get(character);
    if (!sequence) {
      const line = text.slice(0, text.indexOf(character)).split(/\r\n|\r|\n/).length;
      throw new InvalidArgumentError(`${ENCODINGS[encoding]} has no ${quoted(character)}, which is on line ${line}.`, {
        reason: "unencodable",
        hint: "Remove that character, or save the file as UTF-8.",
      });
    }
    bytes.push(...sequence);
  }
  return Uint8Array.from(bytes);
}
