import { isRecord } from "./values.ts";

const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.e+-]*|NaN|-?Infinity/gis;
const WRAPPER = "\0number";

/** Like `JSON.parse`, but large integers stay exact, as bigints, and Python's NaN and Infinity are read. */
export function parseJson(text: string): unknown {
  if (!/\d{16}|NaN|Infinity/.test(text)) return JSON.parse(text);
  const wrapped = text.replace(TOKENS, (token) => {
    const isSpecial = /^(NaN|-?Infinity)$/.test(token) || /^-?[1-9]\d{15,400}$/.test(token);
    return isSpecial ? JSON.stringify({ [WRAPPER]: token }) : token;
  });
  if (wrapped.length === text.length) return JSON.parse(text);
  return JSON.parse(wrapped, (_key, value: unknown) => {
    const token = isRecord(value) ? value[WRAPPER] : undefined;
    return typeof token !== "string" ? value : /^-?\d+$/.test(token) ? BigInt(token) : Number(token);
  });
}
