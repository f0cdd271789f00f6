import { formatNumber } from "../../core/format.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { checkSize, damaged, oversized, parsing } from "../problems.ts";
import { type ByteSource, hasMagic, viewOf, withKnownPart } from "../source.ts";
import { decode, decodeStrictUtf8 } from "../text/decode.ts";

export interface Member {
  name: string;
  size: number;
  compressedSize: number;
  encrypted: boolean;
}

export interface Archive {
  /** What the members show the archive to be. */
  format: "zip" | "PyTorch checkpoint" | "NumPy archive";
  members: Member[];
  notes: string[];
}

const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
const ZIP64_LOCATOR_BYTES = 20;
const MEMBER_BYTES = 46;
const SEE_ZIP64 = 0xffffffff;
/** The upper half of IBM 437, which a name is in unless it is UTF-8. The platform has no decoder for it. */
const IBM_437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

const uint64 = (view: DataView, offset: number) => Number(view.getBigUint64(offset, true));

async function readDirectory(file: ByteSource): Promise<Uint8Array> {
  const tailStart = Math.max(0, file.size - END_BYTES - LONGEST_COMMENT - ZIP64_LOCATOR_BYTES);
  const tail = await file.read(tailStart, file.size);
  const source = withKnownPart(file, tailStart, tail);
  const view = viewOf(tail);
  const isEnd = (at: number) =>
    tail[at] === 0x50 &&
    hasMagic(tail, "PK\x05\x06", at) &&
    at + END_BYTES + view.getUint16(at + 20, true) <= tail.length;
  let end = tail.length - END_BYTES;
  while (end >= 0 && !isEnd(end)) end--;
  if (end < 0) throw damaged("zip", "the member list at its end is missing");

  let length = view.getUint32(end + 12, true);
  // Counted back from the end, because a program may have been put in front of the archive.
  let start = tailStart + end - length;
  if (hasMagic(tail, "PK\x06\x07", end - ZIP64_LOCATOR_BYTES)) {
    const offset = Math.min(uint64(view, end - ZIP64_LOCATOR_BYTES + 8), file.size);
    const record = await source.read(offset, offset + 56);
    if (record.length < 56 || !hasMagic(record, "PK\x06\x06")) throw damaged("zip", "its Zip64 record is missing");
    length = uint64(viewOf(record), 40);
    start = uint64(viewOf(record), 48);
  }
  if (start < 0 || start + length > file.size) throw damaged("zip", "its member list lies outside the file");
  checkSize("its member list", length, PREVIEW_LIMITS.headerBytes);
  return source.read(start, start + length);
}

function extraField(extra: Uint8Array, id: number): Uint8Array | undefined {
  const view = viewOf(extra);
  for (let offset = 0; offset + 4 <= extra.length; offset += 4 + view.getUint16(offset + 2, true)) {
    if (view.getUint16(offset, true) !== id) continue;
    return extra.subarray(offset + 4, offset + 4 + view.getUint16(offset + 2, true));
  }
  return undefined;
}

function nameOf(bytes: Uint8Array, extra: Uint8Array): string {
  const unicode = extraField(extra, 0x7075);
  if (unicode) return decode(unicode.subarray(5), "utf-8");
  return (
    decodeStrictUtf8(bytes) ?? Array.from(bytes, (byte) => IBM_437[byte - 128] ?? String.fromCharCode(byte)).join("")
  );
}

function parseMembers(directory: Uint8Array): Member[] {
  const view = viewOf(directory);
  const members: Member[] = [];
  for (let offset = 0; offset < directory.length; ) {
    if (!hasMagic(directory, "PK\x01\x02", offset)) throw damaged("zip", `member ${members.length + 1} has no header`);
    if (members.length === PREVIEW_LIMITS.items) throw oversized(`it has over ${formatNumber(members.length)} members`);
    const nameEnd = offset + MEMBER_BYTES + view.getUint16(offset + 28, true);
    const extra = directory.subarray(nameEnd, nameEnd + view.getUint16(offset + 30, true));
    const large = viewOf(extraField(extra, 1) ?? new Uint8Array());
    let largeCount = 0;
    const sizeAt = (at: number) => {
      const size = view.getUint32(offset + at, true);
      return size === SEE_ZIP64 ? uint64(large, 8 * largeCount++) : size;
    };
    members.push({
      name: nameOf(directory.subarray(offset + MEMBER_BYTES, nameEnd), extra),
      size: sizeAt(24),
      compressedSize: sizeAt(20),
      encrypted: (view.getUint16(offset + 8, true) & 1) === 1,
    });
    offset = nameEnd + extra.length + view.getUint16(offset + 32, true);
  }
  return members;
}

/** Reads the member list at the end of a zip. No member is opened. */
export async function readZip(source: ByteSource): Promise<Archive> {
  const directory = await readDirectory(source);
  const members = parsing("zip", "its member list", () => parseMembers(directory));
  const isCheckpoint = members.some(({ name }) => /^[^/]+\/data\.pkl$/.test(name));
  const isNpz = members.length > 0 && members.every(({ name }) => name.endsWith(".npy"));
  return {
    format: isCheckpoint ? "PyTorch checkpoint" : isNpz ? "NumPy archive" : "zip",
    members,
    notes: [
      ...(isCheckpoint ? ["Tensor names and shapes are in data.pkl, a pickle, which is never unpickled."] : []),
      ...(members.some(({ encrypted }) => encrypted)
        ? ["This archive is encrypted: its members need a password."]
        : []),
    ],
  };
}
