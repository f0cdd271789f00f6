import { parseFloat16 } from "hyparquet/src/convert.js";
import { sumOf } from "../../core/collections.ts";
import { damaged } from "../problems.ts";
import { toHex, viewOf } from "../source.ts";
import { decode } from "../text/decode.ts";
import { elementCount, formatValue, isShape, numberValue, type Value } from "../values.ts";

export interface Dtype {
  /** As the file has it, such as `<f4`. */
  code: string;
  /** As NumPy prints it, such as `float32`. */
  name: string;
  bytes: number;
  /** Absent for Python objects, which are pickled. */
  read: ((element: Uint8Array) => Value) | undefined;
}

const NOT_A_TIME = -(2n ** 63n);
const MILLISECONDS: Record<string, number> = { D: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

/** Each reader below gets an element's bytes with the most significant first. */
const unsigned = (bytes: Uint8Array) => BigInt(`0x0${toHex(bytes)}`);
const signed = (bytes: Uint8Array) => BigInt.asIntN(bytes.length * 8, unsigned(bytes));

function float(bytes: Uint8Array): Value {
  if (bytes.length === 2) return numberValue(parseFloat16(bytes.toReversed()) ?? Number.NaN);
  if (bytes.length === 4) return numberValue(viewOf(bytes).getFloat32(0));
  // A long double's layout depends on the machine that wrote it.
  return bytes.length === 8 ? numberValue(viewOf(bytes).getFloat64(0)) : `0x${toHex(bytes)}`;
}

function datetime(count: bigint, unit: string): Value {
  const perMillisecond = unit === "us" ? 1000n : unit === "ns" ? 1_000_000n : 1n;
  const rest = ((count % perMillisecond) + perMillisecond) % perMillisecond;
  const scale = perMillisecond > 1n ? 1 : (MILLISECONDS[unit] ?? Number.NaN);
  const date = new Date(Number((count - rest) / perMillisecond) * scale);
  if (Number.isNaN(date.getTime())) return numberValue(count);
  const text = date.toISOString().slice(0, -1);
  if (perMillisecond > 1n) return text + String(perMillisecond + rest).slice(1);
  return unit === "ms" ? text : text.slice(0, unit === "D" ? -13 : -4);
}

function simpleDtype(code: string): Dtype {
  const [, order, kind, digits, unit = ""] = /^([<>|=]?)([biufcSUVOMm])(\d{0,9})(?:\[(\w+)\])?$/.exec(code) ?? [];
  if (kind === "O") return { code, name: "object", bytes: 0, read: undefined };
  const size = Number(digits);
  if (!kind || !digits || ("biufcMm".includes(kind) && (size < 1 || size > 32))) {
    throw damaged("npy", "its dtype is not one of NumPy's");
  }
  const ordered = (bytes: Uint8Array) => (order === ">" ? bytes : bytes.toReversed());
  const dtype = (name: string, read: Dtype["read"], bytes = size): Dtype => ({ code, name, bytes, read });
  const time = (format: (count: bigint) => Value) => (bytes: Uint8Array) =>
    signed(ordered(bytes)) === NOT_A_TIME ? "NaT" : format(signed(ordered(bytes)));
  const trimmed = (text: string) => text.slice(0, text.split("").findLastIndex((unit) => unit !== "\0") + 1);

  switch (kind) {
    case "b":
      return dtype("bool", (bytes) => bytes[0] !== 0);
    case "i":
      return dtype(`int${size * 8}`, (bytes) => numberValue(signed(ordered(bytes))));
    case "u":
      return dtype(`uint${size * 8}`, (bytes) => numberValue(unsigned(ordered(bytes))));
    case "f":
      return dtype(`float${size * 8}`, (bytes) => float(ordered(bytes)));
    case "c":
      return dtype(`complex${size * 8}`, (bytes) => {
        const halves = [bytes.subarray(0, size / 2), bytes.subarray(size / 2)];
        const [real, imaginary] = halves.map((half) => formatValue(float(ordered(half)), size === 8));
        return `${real}${imaginary?.startsWith("-") ? "" : "+"}${imaginary}j`;
      });
    case "M":
      return dtype(
        `datetime64[${unit}]`,
        time((count) => datetime(count, unit)),
      );
    case "m":
      return dtype(`timedelta64[${unit}]`, time(numberValue));
    case "S":
      return dtype(`bytes${size * 8}`, (bytes) => trimmed(decode(bytes, "utf-8")));
    case "U":
      return dtype(
        `str${size * 32}`,
        (bytes) => trimmed(decode(bytes, order === ">" ? "utf-32be" : "utf-32le")),
        size * 4,
      );
    default:
      return dtype(`void${size * 8}`, (bytes) => `0x${toHex(bytes)}`);
  }
}

/** One of a record's fields: a name, a dtype and perhaps a shape. */
function fieldOf(description: unknown) {
  const [label, inner, shape = []] = Array.isArray(description) ? description : [];
  const name = Array.isArray(label) ? label[1] : label;
  if (typeof name !== "string" || !isShape(shape)) throw damaged("npy", "its dtype is not one of NumPy's");
  const { code, bytes, read } = parseDtype(inner);
  const count = bytes === 0 ? 0 : elementCount(shape);
  const readAll = (all: Uint8Array) =>
    Array.from({ length: count }, (_, index) => read?.(all.subarray(index * bytes, (index + 1) * bytes)) ?? null);
  const isList = shape.length > 0;
  return {
    name,
    code: isList ? `${code}[${shape}]` : code,
    bytes: bytes * count,
    read: read && isList ? readAll : read,
  };
}

/** Reads the `descr` of an npy header: a code, or a record's list of fields. */
export function parseDtype(description: unknown): Dtype {
  if (!Array.isArray(description)) return simpleDtype(String(description));
  const fields = description.map(fieldOf);
  function read(record: Uint8Array): Value {
    let end = 0;
    const entries = fields.map(({ name, bytes, read }) => {
      end += bytes;
      return [name, read?.(record.subarray(end - bytes, end)) ?? null] as const;
    });
    // Fields without a name are padding.
    return Object.fromEntries(entries.filter(([name]) => name !== ""));
  }
  return {
    code: `{${fields.flatMap(({ name, code }) => (name ? [`${name}: ${code}`] : [])).join(", ")}}`,
    name: "record",
    bytes: sumOf(fields, ({ bytes }) => bytes),
    read: fields.every((field) => field.read) ? read : undefined,
  };
}
