import { sumOf } from "../../core/collections.ts";
import { formatNumber, quoted } from "../../core/format.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { damaged, oversized, unsupported } from "../problems.ts";
import { type ByteSource, hasMagic, viewOf } from "../source.ts";
import { elementCount, isShape, type Value } from "../values.ts";
import { GGML_TYPES } from "./ggml-types.ts";
import { GGUF_TYPE, GgufCursor } from "./gguf-cursor.ts";
import { type Model, missingDataNotes, type Tensor } from "./model.ts";

const DEFAULT_ALIGNMENT = 32;
const DEEPEST_LIST = 8;

async function openHeader(source: ByteSource): Promise<{ cursor: GgufCursor; version: number }> {
  const start = await source.read(0, 8);
  if (start.length < 8 || !hasMagic(start, "GGUF")) throw damaged("GGUF", 'it does not start with "GGUF"');
  const cursor = new GgufCursor(source);
  // Nothing marks a big-endian file but a version that makes no sense the other way round.
  cursor.littleEndian = viewOf(start).getUint16(4) !== 0;
  await cursor.one(() => cursor.uint32());
  const version = await cursor.one(() => cursor.uint32());
  if (version < 1 || version > 3) throw unsupported(`it is GGUF version ${version}, and versions 1 to 3 are known`);
  if (version === 1) cursor.lengthType = GGUF_TYPE.uint32;
  return { cursor, version };
}

async function readList(cursor: GgufCursor, kept: number, depth: number): Promise<{ items: Value[]; length: number }> {
  if (depth > DEEPEST_LIST) throw damaged("GGUF", "its metadata has lists nested without end");
  const { type, length } = await cursor.one(() => ({ type: cursor.uint32(), length: cursor.length() }));
  const items: Value[] = [];
  if (type !== GGUF_TYPE.list) {
    await cursor.repeat(length, (index) => (index < kept ? items.push(cursor.value(type)) : cursor.skip(type)));
    return { items, length };
  }
  for (let index = 0; index < length; index++) {
    const inner = await readList(cursor, kept, depth + 1);
    if (index < kept) items.push(inner.items);
  }
  return { items, length };
}

function readTensor(cursor: GgufCursor): Tensor & { offset: number } {
  const name = cursor.string();
  const rank = cursor.uint32();
  const shape = rank <= 8 ? Array.from({ length: rank }, () => cursor.length()) : undefined;
  if (!isShape(shape) || !Number.isSafeInteger(elementCount(shape))) {
    throw damaged("GGUF", `tensor ${quoted(name)} has no valid shape`);
  }
  const type = cursor.uint32();
  const [dtype, blockValues, blockBytes] = GGML_TYPES[type] ?? [`type ${type}`, 1, 0];
  const bytes = Math.ceil(elementCount(shape) / blockValues) * blockBytes;
  return { name, dtype, shape, bytes, offset: Number(cursor.value(GGUF_TYPE.uint64)) };
}

/** Reads the header alone. Of a long list in the metadata, such as the vocabulary, the first `listItems` are kept. */
export async function readGguf(source: ByteSource, listItems: number = PREVIEW_LIMITS.items * 2): Promise<Model> {
  const { cursor, version } = await openHeader(source);
  const [tensorCount, keyCount] = await cursor.one(() => [cursor.length(), cursor.length()] as const);
  if (tensorCount + keyCount > source.size) throw damaged("GGUF", "it ends before its header does");
  if (tensorCount + keyCount > PREVIEW_LIMITS.items) {
    throw oversized(`it lists ${formatNumber(tensorCount + keyCount)} tensors and keys`);
  }

  const metadata = new Map<string, Value>();
  const listLengths = new Map<string, number>();
  for (let index = 0; index < keyCount; index++) {
    const { key, type } = await cursor.one(() => ({ key: cursor.string(), type: cursor.uint32() }));
    const list = type === GGUF_TYPE.list ? await readList(cursor, listItems, 1) : undefined;
    metadata.set(key, list ? list.items : await cursor.one(() => cursor.value(type)));
    if (list && list.items.length < list.length) listLengths.set(key, list.length);
  }

  const tensors: ReturnType<typeof readTensor>[] = [];
  await cursor.repeat(tensorCount, () => tensors.push(readTensor(cursor)));
  const alignment = Number(metadata.get("general.alignment")) || DEFAULT_ALIGNMENT;
  const dataStart = Math.ceil(cursor.offset / alignment) * alignment;
  const end = tensors.reduce((last, { offset, bytes }) => Math.max(last, dataStart + offset + bytes), 0);
  return {
    format: `GGUF v${version}`,
    tensors: tensors.map(({ offset: _offset, ...tensor }) => tensor),
    parameterCount: sumOf(tensors, ({ shape }) => elementCount(shape)),
    metadata: Object.fromEntries(metadata),
    listLengths: Object.fromEntries(listLengths),
    notes: missingDataNotes(end, source.size),
  };
}
