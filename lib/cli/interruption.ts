import { CommandError, EXIT } from "./failure.ts";

const TERMINATED = 143;

/** For a command that cleans up before it ends: the signal aborts on Ctrl-C or SIGTERM, with the right exit status. */
export function interruption(hint?: string): AbortSignal {
  const controller = new AbortController();
  const stop = (exitCode: number) => () => controller.abort(new CommandError("Interrupted.", { hint, exitCode }));
  process.once("SIGINT", stop(EXIT.interrupted));
  process.once("SIGTERM", stop(TERMINATED));
  return controller.signal;
}
