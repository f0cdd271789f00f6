import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { vi } from "vitest";
import type { World } from "../support/cli-fixtures.ts";

/** Where a tool may be missing, its tests are skipped. In CI they fail instead. */
export const has = (...tools: string[]) =>
  Boolean(process.env.CI) || tools.every((tool) => !spawnSync(tool, ["--version"], { stdio: "ignore" }).error);

export const until = <Result>(check: () => Result) => vi.waitFor(check, { timeout: 100_000, interval: 100 });

/** A running `tome mount` of the test's volume. */
export async function startMount(tome: World, directory: string, ...flags: string[]) {
  const mount = tome.start("mount", tome.volume, directory, ...flags);
  await mount.says("Mounted");
  return {
    ...mount,
    end(signal: NodeJS.Signals = "SIGTERM") {
      mount.child.kill(signal);
      return mount.ended;
    },
  };
}

/** The command lines of the processes that were started with this text in their environment or arguments. */
export function processesWith(mark: string): string[] {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const [command, environment] = ["cmdline", "environ"].map((name) => readFileSync(`/proc/${pid}/${name}`, "utf8"));
      return /^\d/.test(pid) && `${command}${environment}`.includes(mark) ? [String(command)] : [];
    } catch {
      return [];
    }
  });
}
