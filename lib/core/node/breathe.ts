import { setImmediate } from "node:timers/promises";

const LONGEST_TURN_MILLISECONDS = 8;

let turnStarted = 0;

/**
 * Small files and short queries are handled by blocking calls, which are several times quicker than a trip to another
 * thread. Awaiting this between them keeps sockets and timers going.
 */
export function breathe(): Promise<void> | undefined {
  if (performance.now() - turnStarted < LONGEST_TURN_MILLISECONDS) return undefined;
  return setImmediate().then(() => {
    turnStarted = performance.now();
  });
}
