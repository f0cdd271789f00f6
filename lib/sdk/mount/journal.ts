import { closeSync, existsSync, fsyncSync, openSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { MiB } from "../../core/limits.ts";

function writeDurably(path: string, flags: string, lines: Iterable<unknown>): number {
  const descriptor = openSync(path, flags, 0o600);
  try {
    let size = 0;
    for (const line of lines) {
      const text = `${JSON.stringify(line)}\n`;
      writeFileSync(descriptor, text);
      size += text.length;
    }
    fsyncSync(descriptor);
    return size;
  } finally {
    closeSync(descriptor);
  }
}

/** A file of JSON lines that grows by durable appends, and is written afresh when most of it is out of date. */
export class Journal<Line> {
  readonly #path: string;
  #size = 0;
  /** Whether the file ends with a whole line, so that another may follow. */
  #whole = false;

  constructor(path: string) {
    this.#path = path;
  }

  /** The lines, up to one that a kill cut short. */
  *read(): Generator<Line> {
    if (!existsSync(this.#path)) return;
    const bytes = readFileSync(this.#path);
    for (let end = bytes.indexOf("\n"); end >= 0; end = bytes.indexOf("\n", this.#size)) {
      let line: Line;
      try {
        line = JSON.parse(bytes.toString("utf8", this.#size, end));
      } catch {
        return;
      }
      this.#size = end + 1;
      yield line;
    }
    this.#whole = this.#size === bytes.length;
  }

  /** `all` gives the whole state, with what `lines` say, in about `neededBytes`. */
  append(lines: Iterable<Line>, all: () => Iterable<Line>, neededBytes: number): void {
    const appends = this.#whole && this.#size < 2 * neededBytes + MiB;
    this.#whole = false;
    if (appends) this.#size += writeDurably(this.#path, "a", lines);
    else {
      this.#size = writeDurably(`${this.#path}~`, "w", all());
      renameSync(`${this.#path}~`, this.#path);
      writeDurably(dirname(this.#path), "r", []);
    }
    this.#whole = true;
  }
}
