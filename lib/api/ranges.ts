import { InvalidRangeError } from "../core/errors.ts";
import { formatCount } from "../core/format.ts";

/** The one range that a header asks for, up to and not including `end`. HTTP lets a server ignore any other form. */
export function parseRange(header: string | undefined, size: number): { start: number; end: number } | undefined {
  const [, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/i.exec(header?.trim() ?? "") ?? [];
  if (first === "" && last === "") return undefined;
  if (first !== "" && last !== "" && Number(last) < Number(first)) return undefined;
  const start = first === "" ? Math.max(0, size - Number(last)) : Number(first);
  const end = first === "" || last === "" ? size : Math.min(size, Number(last) + 1);
  if (start < end) return { start, end };
  throw new InvalidRangeError(`The range lies outside the file, which has ${formatCount(size, "byte")}.`, { size });
}
