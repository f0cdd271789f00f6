import { InvalidNameError } from "./errors.ts";
import { quoted } from "./format.ts";

export const DEFAULT_ENVIRONMENT = "main";

const NAME = /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/;
const BASE_62 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

export function isVolumeId(text: string): boolean {
  return /^vo-[0-9A-Za-z]{22}$/.test(text);
}

export function checkName(kind: string, name: string): void {
  // Plain JavaScript can pass an unset variable, which must not stand for the name "undefined".
  if (typeof name === "string" && NAME.test(name)) return;
  throw new InvalidNameError(`${typeof name === "string" ? quoted(name) : name} is not a valid ${kind} name.`, {
    hint: 'Use 1 to 64 letters, digits, ".", "_" or "-", starting with a letter or digit.',
  });
}

export function checkVolumeName(name: string): void {
  checkName("volume", name);
  if (isVolumeId(name)) {
    throw new InvalidNameError(`${quoted(name)} is shaped like a volume id.`, { hint: "Choose another name." });
  }
}

export function checkEnvironmentName(name: string): void {
  checkName("environment", name);
}

/** Random base-62 text. It uses `getRandomValues`, which plain-HTTP pages have, unlike `randomUUID`. */
export function randomText(length = 22): string {
  let text = "";
  while (text.length < length) {
    for (const byte of crypto.getRandomValues(new Uint8Array(length))) {
      // 248 is the largest multiple of 62 in a byte; keeping more would favour some characters.
      if (byte < 248) text += BASE_62[byte % 62];
    }
  }
  return text.slice(0, length);
}

export function newId(prefix: string): string {
  return `${prefix}-${randomText()}`;
}
