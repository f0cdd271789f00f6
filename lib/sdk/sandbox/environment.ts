import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { shellQuote } from "../../core/commands.ts";
import { statePath } from "../mount/state.ts";

/** The package's own CLI, as seen from the SDK's bundle or from one of its chunks. */
function packagedCli(): string | undefined {
  const paths = ["../bin/tome.cjs", "../../bin/tome.cjs"].map((path) => fileURLToPath(new URL(path, import.meta.url)));
  return paths.find((path) => existsSync(path));
}

/** The environment of a sandbox's programs, in which `tome` is a command and finds the sandbox's mounts. */
export function guestEnvironment(name: string, folder: string, cli = packagedCli()): NodeJS.ProcessEnv {
  const bin = join(folder, "bin");
  mkdirSync(bin, { recursive: true });
  if (cli) {
    const command = [process.execPath, cli].map(shellQuote).join(" ");
    writeFileSync(join(bin, "tome"), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
  }
  const PATH = [process.env.PATH ?? "/usr/local/bin:/usr/bin:/bin", bin].join(delimiter);
  return { ...process.env, PATH, TOME_SANDBOX: name, TOME_STATE: statePath() };
}
