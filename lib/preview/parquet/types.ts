import type { ParquetParsers, SchemaElement, SchemaTree } from "hyparquet";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { isListLike, isMapLike } from "hyparquet/src/schema.js";
import { parseJson } from "../json.ts";
import { toHex } from "../source.ts";

const NAMES: Record<string, string> = {
  UTF8: "string",
  ENUM: "string",
  TIMESTAMP_MILLIS: "timestamp",
  TIMESTAMP_MICROS: "timestamp",
  INT96: "timestamp",
  TIME_MILLIS: "time",
  TIME_MICROS: "time",
  FLOAT: "float32",
  DOUBLE: "float64",
  BYTE_ARRAY: "binary",
  FIXED_LEN_BYTE_ARRAY: "binary",
};

function decimalOf({ logical_type: logical, converted_type, precision, scale }: SchemaElement) {
  if (logical?.type === "DECIMAL") return { precision: logical.precision, scale: logical.scale };
  return converted_type === "DECIMAL" ? { precision, scale: scale ?? 0 } : undefined;
}

function leafTypeName(element: SchemaElement): string {
  const decimal = decimalOf(element);
  if (decimal) return `decimal(${decimal.precision}, ${decimal.scale})`;
  const logical = element.logical_type;
  if (logical?.type === "INTEGER") return `${logical.isSigned ? "" : "u"}int${logical.bitWidth}`;
  const name = logical?.type ?? element.converted_type ?? element.type ?? "unknown";
  return NAMES[name] ?? name.toLowerCase().replace("_", "");
}

export function typeName(node: SchemaTree): string {
  const [repeated] = node.children;
  if (isMapLike(node)) return "map";
  if (repeated && isListLike(node)) {
    const item = repeated.children.length === 1 ? repeated.children[0] : undefined;
    return item ? `list<${typeName(item)}>` : typeName(repeated);
  }
  const own = !repeated
    ? leafTypeName(node.element)
    : node.element.logical_type?.type === "VARIANT"
      ? "variant"
      : "struct";
  return node.element.repetition_type === "REPEATED" ? `list<${own}>` : own;
}

/** In ISO 8601 with every digit, where a `Date` would keep only milliseconds. */
function timestampText(count: bigint, digits: number, zone: string): string {
  const unit = 10n ** BigInt(digits);
  const fraction = ((count % unit) + unit) % unit;
  const date = new Date(Number((count - fraction) / unit) * 1000);
  if (Number.isNaN(date.getTime())) return String(count);
  const decimals = `.${String(fraction).padStart(digits, "0")}`.replace(/(000)+$/, "").replace(/\.$/, "");
  return `${date.toISOString().slice(0, -5)}${decimals}${zone}`;
}

/** A number where a double holds it exactly, otherwise its digits. */
function decimalValue(raw: unknown, scale: number): number | string {
  const isBytes = raw instanceof Uint8Array;
  const whole = isBytes ? BigInt.asIntN(raw.length * 8, BigInt(`0x0${toHex(raw)}`)) : BigInt(raw as number | bigint);
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0");
  const point = digits.length - scale;
  const text = `${whole < 0n ? "-" : ""}${digits.slice(0, point)}${scale > 0 ? "." : ""}${digits.slice(point)}`;
  return digits.replace(/^0+/, "").length <= 15 ? Number(text) : text;
}

export function parsersFor(element?: SchemaElement): ParquetParsers {
  const logical = element?.logical_type;
  const zone = element?.type === "INT96" || (logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC) ? "" : "Z";
  return {
    ...DEFAULT_PARSERS,
    timestampFromMilliseconds: (count) => timestampText(BigInt(count), 3, zone),
    timestampFromMicroseconds: (count) => timestampText(count, 6, zone),
    timestampFromNanoseconds: (count) => timestampText(count, 9, zone),
    dateFromDays: (days) => timestampText(BigInt(days) * 86_400_000n, 3, "").replace(/T.*/, ""),
    jsonFromBytes: (bytes) => bytes && parseJson(DEFAULT_PARSERS.stringFromBytes(bytes)),
  };
}

/** For the types that hyparquet would round, leave as a count or refuse: how to read their raw values instead. */
export function exactReading(element: SchemaElement): ((raw: unknown) => unknown) | undefined {
  const decimal = decimalOf(element);
  if (decimal) return (raw) => decimalValue(raw, Math.min(Math.max(decimal.scale, 0), 1000));
  const { logical_type: logical, converted_type: converted } = element;
  const unit = logical?.type === "TIME" ? logical.unit : /^TIME_(.*)/.exec(converted ?? "")?.[1];
  const digits = unit === "MILLIS" ? 3 : unit === "MICROS" ? 6 : 9;
  if (unit) return (raw) => timestampText(BigInt(raw as number | bigint), digits, "").replace(/.*T/, "");
  return converted === "BSON" || converted === "INTERVAL" ? (raw) => raw : undefined;
}
