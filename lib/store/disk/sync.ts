import { open } from "node:fs/promises";

/** Makes a file's bytes, or a directory's names, durable. */
export async function syncPath(path: string): Promise<void> {
  const handle = await open(path, "r");
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Syncs directories for many writers at once: all who ask during one sync share the next. */
export class DirectorySyncs {
  readonly #running = new Map<string, Promise<void>>();
  readonly #next = new Map<string, Promise<void>>();

  sync(directory: string): Promise<void> {
    const waiting = this.#next.get(directory);
    if (waiting) return waiting;
    const running = this.#running.get(directory);
    if (!running) return this.#start(directory);
    const start = () => {
      this.#next.delete(directory);
      return this.#start(directory);
    };
    const next = running.then(start, start);
    this.#next.set(directory, next);
    return next;
  }

  #start(directory: string): Promise<void> {
    const running = syncPath(directory).finally(() => this.#running.delete(directory));
    this.#running.set(directory, running);
    return running;
  }
}
