import { sumOf } from "../../core/collections.ts";
import { quoted } from "../../core/format.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { checkSize, damaged, parsing } from "../problems.ts";
import { type ByteSource, hasMagic, viewOf } from "../source.ts";
import { elementCount, formatValue, isRecord, isShape, type Value } from "../values.ts";
import { type Model, missingDataNotes, type Tensor } from "./model.ts";

const FORMAT = "safetensors";

function checkedTensor(name: string, info: unknown): Tensor & { end: number } {
  const { dtype, shape, data_offsets: offsets } = isRecord(info) ? info : ({} as Record<string, unknown>);
  const [start = 0, end = -1] = isShape(offsets) && offsets.length === 2 ? offsets : [];
  if (typeof dtype !== "string" || !isShape(shape) || end < start) {
    throw damaged(FORMAT, `tensor ${quoted(name)} lacks a valid dtype, shape or position`);
  }
  // Every dtype has its bits in its name, as in BF16 and F8_E4M3.
  const bits = dtype === "BOOL" ? 8 : Number(/^(?:BF|[FIUC])(\d+)/.exec(dtype)?.[1] ?? 0);
  const count = elementCount(shape);
  if (!Number.isSafeInteger(count) || (bits > 0 && Math.ceil((count * bits) / 8) !== end - start)) {
    throw damaged(FORMAT, `the size of tensor ${quoted(name)} does not match its shape`);
  }
  return { name, dtype, shape, bytes: end - start, end };
}

/** Reads the header alone: eight bytes of length, then that much JSON. */
export async function readSafetensors(source: ByteSource): Promise<Model> {
  const start = await source.read(0, 9);
  if (!hasMagic(start, "{", 8)) throw damaged(FORMAT, "it does not start with a safetensors header");
  const length = Number(viewOf(start).getBigUint64(0, true));
  if (length > source.size - 8) throw damaged(FORMAT, "it ends before its header does");
  checkSize("its header", length, PREVIEW_LIMITS.headerBytes);

  const text = new TextDecoder().decode(await source.read(8, 8 + length));
  const { __metadata__: metadata, ...entries } = parsing(FORMAT, "its header", () => ({ ...JSON.parse(text) }));
  const tensors = Object.entries(entries).map(([name, info]) => checkedTensor(name, info));
  const dataBytes = tensors.reduce((last, { end }) => Math.max(last, end), 0);
  const pairs = Object.entries(isRecord(metadata) ? metadata : {});
  return {
    format: FORMAT,
    tensors: tensors.map(({ end: _end, ...tensor }) => tensor),
    parameterCount: sumOf(tensors, ({ shape }) => elementCount(shape)),
    metadata: parsing(FORMAT, "its metadata", () =>
      Object.fromEntries(pairs.map(([key, value]) => [key, formatValue(value as Value)])),
    ),
    listLengths: {},
    notes: missingDataNotes(8 + length + dataBytes, source.size),
  };
}
