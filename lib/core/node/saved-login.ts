import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import envPaths from "env-paths";
import { InvalidArgumentError, systemCode } from "../errors.ts";
import { quoted } from "../format.ts";
import { randomText } from "../names.ts";

export interface SavedLogin {
  url: string;
  token: string;
}

export function savedLoginPath(): string {
  return process.env.TOME_CONFIG || join(envPaths("tome", { suffix: "" }).config, "login.json");
}

/** The saved login, or undefined when there is none. */
export function readSavedLogin(): SavedLogin | undefined {
  const path = savedLoginPath();
  try {
    const text = readFileSync(/* turbopackIgnore: true */ path, "utf8").trim();
    if (text === "") return undefined;
    const { url, token } = JSON.parse(text);
    if (typeof url === "string" && typeof token === "string") return { url, token };
  } catch (error) {
    if (systemCode(error) === "ENOENT") return undefined;
    if (systemCode(error)) throw error;
  }
  throw new InvalidArgumentError(`${quoted(path)} does not hold a saved login.`, {
    hint: "Run `tome login URL` to write it again.",
  });
}

export function writeSavedLogin({ url, token }: SavedLogin): void {
  const path = savedLoginPath();
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  // A new file, so that the token is never readable under an older file's wider mode.
  const draft = `${path}.${randomText(8)}`;
  writeFileSync(draft, `${JSON.stringify({ url, token }, null, 2)}\n`, { mode: 0o600, flag: "wx" });
  try {
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

export function removeSavedLogin(): void {
  rmSync(savedLoginPath(), { force: true });
}
