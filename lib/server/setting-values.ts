import { InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";

export type Environment = Record<string, string | undefined>;

/** `wanted` completes the sentence "…, which is not …". */
export function badSetting(name: string, text: string, wanted: string): Error {
  return new InvalidArgumentError(`${name} is ${quoted(text)}, which is not ${wanted}.`);
}

export function urlSetting(env: Environment, name: string): URL | undefined {
  const text = env[name]?.trim();
  if (!text) return undefined;
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return new URL(text);
  throw badSetting(name, text, "an http:// or https:// address");
}

export function numberSetting(env: Environment, name: string, least: number, most: number): number | undefined {
  const text = env[name]?.trim();
  if (!text) return undefined;
  if (Number(text) >= least && Number(text) <= most) return Number(text);
  throw badSetting(name, text, `a number from ${least} to ${most}`);
}

export function countSetting(env: Environment, name: string, least: number, most: number): number | undefined {
  const count = numberSetting(env, name, least, most);
  if (count === undefined || Number.isInteger(count)) return count;
  throw badSetting(name, String(count), "a whole number");
}
