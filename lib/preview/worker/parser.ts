import { formatBytes } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import { SECOND } from "../../core/time.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { oversized } from "../problems.ts";
import type { FileRef } from "../readers.ts";
import { answer, Requests, type ToHost, type ToParser } from "./messages.ts";
import type { Methods } from "./serve.ts";

/** A thread or process that runs `serveParser`. */
export interface ParserThread {
  send(message: ToParser): void;
  stop(): void;
}

export interface ParserOptions {
  start(receive: (message: ToHost) => void, fail: (error: Error) => void): ParserThread;
  /** May answer with only the first part of the range. */
  read(file: FileRef, range: { start: number; end: number }, signal: AbortSignal): Promise<Uint8Array>;
  limits?: { parseTime: number; readBytes: number };
}

const PARALLEL_READS = 6;

/** Runs parsers off the caller's thread, and stops them when they compute or read too much. */
export class Parser<Served extends Methods> {
  readonly #options: ParserOptions;
  readonly #limits: NonNullable<ParserOptions["limits"]>;
  #run: Run | undefined;

  constructor(options: ParserOptions) {
    this.#options = options;
    this.#limits = options.limits ?? PREVIEW_LIMITS;
  }

  /** The thread starts with the first call, and again after it was stopped. */
  call<Name extends keyof Served & string>(method: Name, ...args: Parameters<Served[Name]>) {
    if (!this.#run || this.#run.signal.aborted) this.#run = startRun(this.#options, this.#limits);
    return this.#run.call<Awaited<ReturnType<Served[Name]>>>(method, args);
  }

  stop(): void {
    this.#run?.stop(new DOMException("The preview was closed.", "AbortError"));
  }
}

type Run = ReturnType<typeof startRun>;

function startRun({ start, read }: ParserOptions, limits: NonNullable<ParserOptions["limits"]>) {
  const controller = new AbortController();
  const calls = new Requests();
  const lanes = Array.from({ length: PARALLEL_READS }, () => Promise.resolve());
  const used = { time: 0, bytes: 0, reads: 0 };
  let openReads = 0;
  let clock: { since: number; timer: ReturnType<typeof setTimeout> } | undefined;

  function stop(reason: Error): void {
    if (controller.signal.aborted) return;
    controller.abort(reason);
    calls.failAll(reason);
    updateClock();
    thread.stop();
  }

  /** The clock runs only while the parser has work and is not waiting for bytes: a slow network is not its fault. */
  function updateClock(): void {
    if (clock) {
      clearTimeout(clock.timer);
      used.time += performance.now() - clock.since;
      clock = undefined;
    }
    if (calls.size === 0 || openReads > 0) return;
    const expire = () => stop(oversized(`reading it took more than ${limits.parseTime / SECOND} seconds`));
    clock = { since: performance.now(), timer: setTimeout(expire, limits.parseTime - used.time) };
  }

  function receive(message: ToHost): void {
    if (controller.signal.aborted) return;
    if (message.type === "answer") calls.settle(message);
    else serveRead(message);
    updateClock();
  }

  function serveRead({ id, file, start, end: wantedEnd }: ToHost & { type: "read" }): void {
    const end = Math.min(wantedEnd, start + LIMITS.browserDownloadBytes);
    used.bytes += end - start;
    if (used.bytes > limits.readBytes) {
      stop(oversized(`showing it would transfer more than ${formatBytes(limits.readBytes)}`));
      return;
    }
    openReads++;
    const lane = used.reads++ % PARALLEL_READS;
    lanes[lane] = Promise.resolve(lanes[lane]).then(async () => {
      const reply = await answer(id, () => read(file, { start, end }, controller.signal));
      openReads--;
      if (!controller.signal.aborted) thread.send(reply);
      updateClock();
    });
  }

  const thread = start(receive, stop);
  return {
    signal: controller.signal,
    stop,
    call<Result>(method: string, args: unknown[]): Promise<Result> {
      if (calls.size === 0) Object.assign(used, { time: 0, bytes: 0 });
      const result = calls.ask<Result>((id) => thread.send({ type: "call", id, method, args }));
      updateClock();
      return result;
    },
  };
}
