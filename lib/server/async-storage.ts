import { AsyncLocalStorage } from "node:async_hooks";
import { SECOND } from "../core/time.ts";

// Next.js and React keep a page's state in AsyncLocalStorage. Before Node 24, a storage that has once been used hooks
// every promise of the process, which takes a third off the API's rate. A disabled one is enabled again by its next use.

const QUIET_MILLISECONDS = SECOND;

const used = new Set<AsyncLocalStorage<unknown>>();
let watching = false;
let running = 0;
let quiet: NodeJS.Timeout | undefined;

/** Node has no list of the storages, and React makes its own out of reach. */
function watchStorages(): void {
  const { run } = AsyncLocalStorage.prototype;
  AsyncLocalStorage.prototype.run = function (this: AsyncLocalStorage<unknown>, ...call: Parameters<typeof run>) {
    used.add(this);
    return run.apply(this, call);
  } as typeof run;
}

function disableStorages(): void {
  for (const storage of used) storage.disable();
  used.clear();
}

/** Runs work that uses AsyncLocalStorage. Soon after the last such work has ended, promises are quick again. */
export async function withAsyncStorage(work: () => Promise<void>): Promise<void> {
  if (!watching) watchStorages();
  watching = true;
  clearTimeout(quiet);
  running++;
  try {
    await work();
  } finally {
    if (--running === 0) quiet = setTimeout(disableStorages, QUIET_MILLISECONDS).unref();
  }
}
