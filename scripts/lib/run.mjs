import { spawn } from "node:child_process";
import { constants } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a program in the project's folder with its tools on the path, and ends this process if it fails. */
export async function run(command, args, env = {}) {
  const PATH = `${join(root, "node_modules", ".bin")}${delimiter}${process.env.PATH}`;
  const child = spawn(command, args, {
    cwd: root,
    // A script takes the tarball's name from the output of `npm pack --silent`, so the build must add nothing to it.
    stdio: ["inherit", process.env.npm_lifecycle_event === "prepare" ? process.stderr : "inherit", "inherit"],
    env: { ...process.env, PATH, ...env },
  });
  const forward = (signal) => child.kill(signal);
  const signals = ["SIGINT", "SIGTERM"];
  for (const signal of signals) process.on(signal, forward);
  const status = await new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (code, signal) => resolve(code ?? 128 + constants.signals[signal]));
  });
  for (const signal of signals) process.off(signal, forward);
  if (status !== 0) process.exit(status);
}
