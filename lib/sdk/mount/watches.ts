import { type FSWatcher, watch } from "node:fs";

/** The system's watches are few and shared with other programs. A directory without one is simply read each time. */
const MOST_WATCHES = 8192;

interface Watch {
  inode: number;
  watcher: FSWatcher;
  subdirectories: string[];
}

/** Knows the directories in which nothing has happened since they were read, so that a scan can pass over them. */
export class Watches {
  readonly #quiet = new Map<string, Watch>();

  /** The names of a directory's subdirectories, if it is quiet. */
  quiet(path: string, inode: number): string[] | undefined {
    const found = this.#quiet.get(path);
    return found?.inode === inode ? found.subdirectories : undefined;
  }

  /** Call it before reading the directory, and add the subdirectories' names to the answer. */
  start(path: string, source: string, inode: number): string[] {
    const subdirectories: string[] = [];
    this.stir(path);
    if (this.#quiet.size === MOST_WATCHES) return subdirectories;
    try {
      // The first event ends the watch, so a busy writer costs nothing.
      const stir = () => this.stir(path);
      const watcher = watch(source, { persistent: false }, stir).on("error", stir);
      this.#quiet.set(path, { inode, watcher, subdirectories });
    } catch {
      // Out of watches.
    }
    return subdirectories;
  }

  /** Has the next scan read this directory. */
  stir(path: string): void {
    this.#quiet.get(path)?.watcher.close();
    this.#quiet.delete(path);
  }

  clear(): void {
    for (const path of this.#quiet.keys()) this.stir(path);
  }
}
