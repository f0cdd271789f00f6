import { realpathSync } from "node:fs";
import { constants } from "node:os";
import { hasCode } from "../core/errors.ts";
import { newId } from "../core/names.ts";
import { SECOND } from "../core/time.ts";
import type { Guest } from "../sdk/sandbox/guest.ts";
import { SandboxHost } from "../sdk/sandbox/host.ts";
import { CommandError, EXIT, reportFailure } from "./failure.ts";
import { notCommitted, warn } from "./mounts.ts";
import { withProgressBar } from "./progress-bar.ts";
import { reclaimTerminal } from "./reclaim-terminal.ts";
import { mountsOf, type SandboxFlags } from "./sandbox-options.ts";
import { note } from "./terminal.ts";

const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2"] as const;

/** As in shells, and in `timeout`. */
const NOT_STARTED: Record<string, number> = { NotFound: 127, PermissionDenied: 126, NotExecutable: 126 };
const TIMED_OUT = 124;

function statusFor(error: unknown): number {
  const status = reportFailure(error);
  if (hasCode(error, "ExecTimeout")) return TIMED_OUT;
  return (hasCode(error, "ExecFailed") && NOT_STARTED[error.kind ?? ""]) || status;
}

/** Runs a program with this process's streams and signals, commits, and takes over the program's exit status. */
export async function runInSandbox(command: string, args: string[], flags: SandboxFlags & { timeout?: number }) {
  const mounts = mountsOf(flags);
  const starting = new AbortController();
  let running: Guest | undefined;
  let interruptions = 0;
  let onSignal = (signal: NodeJS.Signals) => {
    const exitCode = 128 + constants.signals[signal];
    if (running) running.signal(signal);
    else starting.abort(new CommandError("Interrupted.", { exitCode }));
  };
  for (const signal of PASSED_ON) process.on(signal, () => onSignal(signal));
  // The terminal may be gone by the time of the final commit.
  process.stderr.on("error", () => {});

  const { name = newId("sb"), replace, env: environment } = flags;
  const cli = process.argv[1] && realpathSync(process.argv[1]);
  const options = {
    name,
    replace,
    environment,
    mounts,
    cli,
    attachable: true,
    signal: starting.signal,
    onWarning: warn,
  };
  const { host, guest } = await withProgressBar({ verb: "Mounting" }, (onProgress) =>
    SandboxHost.start({ ...options, onProgress }),
  );
  let status: number;
  try {
    starting.signal.throwIfAborted();
    running = guest;
    status = (await guest.exec(command, args, { timeout: flags.timeout && flags.timeout * SECOND }, true)).code;
  } catch (error) {
    status = statusFor(error);
  }

  onSignal = (signal) => {
    if (signal !== "SIGINT") return;
    if (++interruptions === 1) return note("Committing. Press Ctrl-C again to leave the changes uncommitted.");
    note("Changes may be uncommitted. `tome status` shows where they are.");
    process.exit(EXIT.interrupted);
  };
  try {
    await guest.stop();
    reclaimTerminal();
    for (const { skipped, path } of Object.values(await host.stop())) {
      if (skipped.length > 0) throw notCommitted(skipped, path);
    }
  } catch (error) {
    const failure = reportFailure(error);
    status ||= failure;
  }
  process.exitCode = status;
}
