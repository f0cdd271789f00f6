import { spawn } from "node:child_process";
import { once } from "node:events";
import { buffer, text } from "node:stream/consumers";
import { TOME_BIN } from "./server.ts";

interface Options {
  env?: Record<string, string>;
  cwd?: string;
  input?: string | Uint8Array;
}

/** Runs a program to its end. */
export async function runProgram(command: string, args: string[], { env, cwd, input }: Options = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, cwd });
  child.stdin.on("error", () => {}).end(input);
  const [bytes, stderr, [code]] = await Promise.all([buffer(child.stdout), text(child.stderr), once(child, "close")]);
  return { code, bytes, stdout: bytes.toString(), stderr };
}

/** Runs the built CLI to its end. */
export function runTome(args: string[], options?: Options) {
  return runProgram(process.execPath, [TOME_BIN, ...args], options);
}
