import { type FileHandle, open } from "node:fs/promises";

interface OpenFile {
  handle: Promise<FileHandle>;
  readers: number;
}

const MOST_OPEN = 64;
const KEEP_MILLISECONDS = 500;

/** Keeps files open for a moment, since opening and closing cost more than reading a small block. */
export class OpenFiles {
  readonly #files = new Map<string, OpenFile>();

  async use<Result>(path: string, work: (handle: FileHandle) => Promise<Result>): Promise<Result> {
    const file = this.#files.get(path) ?? this.#open(path);
    file.readers++;
    try {
      return await work(await file.handle);
    } finally {
      file.readers--;
      this.#closeIfDone(path, file);
    }
  }

  forget(path: string, file = this.#files.get(path)): void {
    if (!file || this.#files.get(path) !== file) return;
    this.#files.delete(path);
    this.#closeIfDone(path, file);
  }

  forgetAll(): void {
    for (const path of this.#files.keys()) this.forget(path);
  }

  #open(path: string): OpenFile {
    const file = { handle: open(path, "r"), readers: 0 };
    if (this.#files.size < MOST_OPEN) {
      const forget = () => this.forget(path, file);
      this.#files.set(path, file);
      file.handle.then(() => setTimeout(forget, KEEP_MILLISECONDS).unref(), forget);
    }
    return file;
  }

  #closeIfDone(path: string, file: OpenFile): void {
    if (file.readers > 0 || this.#files.get(path) === file) return;
    file.handle.then((handle) => handle.close()).catch(() => {});
  }
}
