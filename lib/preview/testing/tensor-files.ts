import { GGML_TYPES } from "../tensors/ggml-types.ts";
import { elementCount } from "../values.ts";

export interface TensorSpec {
  name: string;
  dtype: string;
  shape: number[];
}

/** A file of `size` bytes that starts with `header`. The weights after it may be any bytes. */
export interface ModelFile {
  header: Buffer;
  size: number;
}

export function wholeFile({ header, size }: ModelFile): Buffer {
  return Buffer.concat([header], size);
}

export function uint(bytes: number, value: number | bigint, bigEndian = false): Buffer {
  const buffer = Buffer.alloc(8);
  buffer.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
  return bigEndian ? buffer.subarray(0, bytes).reverse() : buffer.subarray(0, bytes);
}

export function safetensorsFile(tensors: TensorSpec[], metadata?: Record<string, string>): ModelFile {
  let end = 0;
  const entries = tensors.map(({ name, dtype, shape }) => {
    const start = end;
    end += (elementCount(shape) * Number(/\d+/.exec(dtype)?.[0] ?? 8)) / 8;
    return [name, { dtype, shape, data_offsets: [start, end] }];
  });
  const json = Buffer.from(JSON.stringify({ __metadata__: metadata, ...Object.fromEntries(entries) }));
  const padded = Buffer.concat([json, Buffer.alloc(-json.length & 7, " ")]);
  return { header: Buffer.concat([uint(8, padded.length), padded]), size: 8 + padded.length + end };
}

/** Whole numbers are written as uint32, others as float32, and bigints as uint64. */
export type GgufValue = string | number | bigint | boolean | GgufValue[];

export function ggufFile(
  tensors: TensorSpec[],
  metadata: Record<string, GgufValue> = {},
  { version = 3, bigEndian = false } = {},
): ModelFile {
  const number = (bytes: number, value: number | bigint) => uint(bytes, value, bigEndian);
  const length = (value: number) => number(version === 1 ? 4 : 8, value);
  const string = (text: string) => Buffer.concat([length(Buffer.byteLength(text)), Buffer.from(text)]);
  const align = (offset: number) => Math.ceil(offset / 32) * 32;

  function typed(value: GgufValue): [type: number, bytes: Buffer] {
    if (typeof value === "string") return [8, string(value)];
    if (typeof value === "boolean") return [7, number(1, Number(value))];
    if (typeof value === "bigint") return [10, number(8, value)];
    if (Array.isArray(value)) {
      const items = value.map(typed);
      const start = [number(4, items[0]?.[0] ?? 4), length(items.length)];
      return [9, Buffer.concat([...start, ...items.map(([, bytes]) => bytes)])];
    }
    if (Number.isInteger(value)) return [4, number(4, value)];
    return [6, number(4, new Uint32Array(Float32Array.of(value).buffer)[0] ?? 0)];
  }

  const pairs = Object.entries(metadata).flatMap(([key, value]) => {
    const [type, bytes] = typed(value);
    return [string(key), number(4, type), bytes];
  });
  let end = 0;
  const infos = tensors.flatMap(({ name, dtype, shape }) => {
    const known = Object.entries(GGML_TYPES).find(([, [typeName]]) => typeName === dtype);
    if (!known) throw new Error(`GGUF has no type ${dtype}.`);
    const [type, [, blockValues, blockBytes]] = known;
    const offset = align(end);
    end = offset + Math.ceil(elementCount(shape) / blockValues) * blockBytes;
    return [string(name), number(4, shape.length), ...shape.map(length), number(4, Number(type)), number(8, offset)];
  });
  const counts = [length(tensors.length), length(Object.keys(metadata).length)];
  const header = Buffer.concat([Buffer.from("GGUF"), number(4, version), ...counts, ...pairs, ...infos]);
  return { header, size: tensors.length > 0 ? align(header.length) + end : header.length };
}

/** `descr` is a dtype's code, or the Python list of a record's fields. */
export function npyFile(descr: string, shape: number[], data: ArrayBufferView, { fortran = false, version = 1 } = {}) {
  const dtype = descr.startsWith("[") ? descr : `'${descr}'`;
  const tuple = `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
  const text = Buffer.from(`{'descr': ${dtype}, 'fortran_order': ${fortran ? "True" : "False"}, 'shape': ${tuple}, }`);
  const lengthBytes = version === 1 ? 2 : 4;
  const padding = Buffer.from(`${" ".repeat(-(text.length + lengthBytes + 9) & 63)}\n`);
  return Buffer.concat([
    Buffer.from("\x93NUMPY", "latin1"),
    uint(2, version),
    uint(lengthBytes, text.length + padding.length),
    text,
    padding,
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
  ]);
}
