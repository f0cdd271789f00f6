import { formatBytes } from "../../core/format.ts";
import { KiB, MiB } from "../../core/limits.ts";
import { checkSize, damaged, parsing, unsupported } from "../problems.ts";
import { type ByteSource, hasMagic, viewOf } from "../source.ts";
import { decode } from "../text/decode.ts";
import { elementCount, isRecord, isShape, type Value } from "../values.ts";
import { type Dtype, parseDtype } from "./dtype.ts";
import { parsePythonLiteral } from "./python-literal.ts";

export interface ArrayPreview {
  dtype: string;
  dtypeName: string;
  shape: number[];
  fortranOrder: boolean;
  /** In row-major order, whichever order the file has. */
  values: Value[];
  notes: string[];
}

/** The first `count` values; with `rowValues`, taking no more than that many from each row of the last axis. */
export interface ArrayOptions {
  count: number;
  rowValues?: number | undefined;
}

async function readHeader(source: ByteSource) {
  const start = await source.read(0, 12);
  if (start.length < 12 || !hasMagic(start, "\x93NUMPY")) throw damaged("npy", "it does not start with an npy header");
  const version = start[6] ?? 0;
  if (version < 1 || version > 3) throw unsupported(`it is npy version ${version}, and versions 1 to 3 are known`);
  const textStart = version === 1 ? 10 : 12;
  const length = version === 1 ? viewOf(start).getUint16(8, true) : viewOf(start).getUint32(8, true);
  const dataStart = textStart + length;
  if (dataStart > source.size) throw damaged("npy", "it ends before its header does");
  checkSize("its header", length, MiB);

  const text = decode(await source.read(textStart, dataStart), "utf-8");
  const header = parsing("npy", "its header", () => parsePythonLiteral(text));
  if (!isRecord(header) || !isShape(header.shape) || !Number.isSafeInteger(elementCount(header.shape))) {
    throw damaged("npy", "its header has no valid shape");
  }
  const dtype = parsing("npy", "its dtype", () => parseDtype(header.descr));
  return { dtype, shape: header.shape, fortranOrder: header.fortran_order === true, dataStart };
}

/** Where the element that is at `index` in row-major order lies in column-major order. */
function fortranIndex(index: number, shape: number[]): number {
  let rest = index;
  return shape.reduceRight((position, length) => {
    const coordinate = rest % length;
    rest = Math.floor(rest / length);
    return position * length + coordinate;
  }, 0);
}

/** Reads elements that may lie far apart, with one request for those that are near each other. */
async function readElements(source: ByteSource, offsets: number[], { bytes, read }: Dtype): Promise<Value[]> {
  const runs: { start: number; end: number; offsets: number[] }[] = [];
  for (const offset of offsets.toSorted((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run && offset - run.end <= 16 * KiB) {
      run.end = offset + bytes;
      run.offsets.push(offset);
    } else runs.push({ start: offset, end: offset + bytes, offsets: [offset] });
  }
  const values = new Map<number, Value>();
  await Promise.all(
    runs.map(async (run) => {
      const fetched = await source.read(run.start, run.end);
      for (const offset of run.offsets) {
        values.set(offset, read?.(fetched.subarray(offset - run.start, offset - run.start + bytes)) ?? null);
      }
    }),
  );
  return offsets.map((offset) => values.get(offset) ?? null);
}

export async function readNpy(source: ByteSource, { count, rowValues }: ArrayOptions): Promise<ArrayPreview> {
  const { dtype, shape, fortranOrder, dataStart } = await readHeader(source);
  const preview = { dtype: dtype.code, dtypeName: dtype.name, shape, fortranOrder };
  if (!dtype.read) {
    return { ...preview, values: [], notes: ["Its values are pickled Python objects, which are never unpickled."] };
  }
  const total = elementCount(shape);
  const missing = dataStart + total * dtype.bytes - source.size;
  if (missing > 0) throw damaged("npy", `it is cut short, ${formatBytes(missing)} before the end of its values`);

  const rowLength = shape.at(-1) || 1;
  const taken = shape.length > 1 ? Math.min(rowValues ?? rowLength, rowLength) : rowLength;
  const length = Math.min(count, (total / rowLength) * taken);
  checkSize("showing its first values", length * dtype.bytes, 16 * MiB);
  const offsets = Array.from({ length }, (_, position) => {
    const index = Math.floor(position / taken) * rowLength + (position % taken);
    return dataStart + (fortranOrder ? fortranIndex(index, shape) : index) * dtype.bytes;
  });
  return { ...preview, values: await readElements(source, offsets, dtype), notes: [] };
}
