import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { runTome } from "./cli.ts";
import { expect } from "./fixtures.ts";
import { TOME_BIN } from "./server.ts";

/** Runs `tome login` as in a remote shell, which has no browser to open, until it has printed its link. */
export async function beginLogin(url: string, home: string) {
  const env = { TOME_CONFIG: join(home, "login.json"), TOME_URL: "", TOME_TOKEN: "", BROWSER: "none" };
  const child = spawn(process.execPath, [TOME_BIN, "login", url], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let messages = "";
  child.stderr.on("data", (chunk) => (messages += chunk));
  const ended = once(child, "close").then(([code]) => ({ code, messages }));
  await expect.poll(() => messages).toContain("Waiting");
  return {
    link: /http\S+/.exec(messages)[0],
    code: /the code (\S+)\./.exec(messages)[1],
    ended,
    /** Runs the CLI with whatever login was saved. */
    tome: (...args: string[]) => runTome(args, { env, cwd: home }),
  };
}
