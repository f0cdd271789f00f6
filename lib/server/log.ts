import { type Logger, pino } from "pino";
import { KiB, MiB } from "../core/limits.ts";

const FLUSH_MILLISECONDS = 50;
const BATCH_LENGTH = 64 * KiB;
const MOST_UNWRITTEN = 16 * MiB;

/** Gathers lines, since a system call for each request would cost more than the rest of the logging. */
class BatchedOutput {
  #text = "";
  #timer: NodeJS.Timeout | undefined;

  write(line: string): void {
    this.#text += line;
    if (this.#text.length >= BATCH_LENGTH || !line.startsWith('{"level":"info"')) this.flush();
    else this.#timer ??= setTimeout(() => this.flush(), FLUSH_MILLISECONDS);
  }

  flush(): void {
    clearTimeout(this.#timer);
    // When nothing reads the log, lines are lost and the server goes on.
    if (this.#text && process.stderr.writableLength < MOST_UNWRITTEN) process.stderr.write(this.#text);
    this.#text = "";
    this.#timer = undefined;
  }
}

/** JSON lines on standard error. */
export function createLog(level: string): Logger {
  return pino({ level, base: null, formatters: { level: (label) => ({ level: label }) } }, new BatchedOutput());
}
