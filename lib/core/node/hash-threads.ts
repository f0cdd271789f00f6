import type { Hash } from "node:crypto";
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { SECOND } from "../time.ts";

const MOST_THREADS = Math.min(availableParallelism(), 4);
const IDLE_MILLISECONDS = 5 * SECOND;

/** Parts of blocks. The first continues the block that the series left unfinished, if it did. */
export interface HashJob {
  series: number;
  buffer: ArrayBufferLike;
  /** Views would cost more to send than small ones cost to hash. */
  parts: [start: number, size: number][];
  /** The last part is not the end of its block. */
  unfinished: boolean;
}

/** Answers a job with the hashes of the blocks that it ends. It travels as source text, so it may use nothing outside itself. */
export function createHasher(): (job: HashJob) => string[] {
  const { createHash } = process.getBuiltinModule("node:crypto");
  const begun = new Map<number, Hash | undefined>();
  return ({ series, buffer, parts, unfinished }) => {
    const digests = parts.map(([start, size], index) =>
      ((index === 0 && begun.get(series)) || createHash("sha256")).update(new Uint8Array(buffer, start, size)),
    );
    if (unfinished) begun.set(series, digests.pop());
    else begun.delete(series);
    return digests.map((digest) => digest.digest("hex"));
  };
}

const threads = new Set<HashThread>();
let mayStartThreads = true;

class HashThread {
  ready = false;
  readonly #worker: Worker;
  readonly #waiting: { resolve(hashes: string[]): void; reject(error: unknown): void }[] = [];
  readonly #unfinished = new Set<number>();
  #retirement: NodeJS.Timeout | undefined;
  #failure: unknown;

  constructor() {
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const source = `
      const { parentPort } = process.getBuiltinModule("node:worker_threads");
      const hasher = (${createHasher})();
      parentPort.on("message", (job) => parentPort.postMessage(hasher(job))).postMessage([]);`;
    this.#worker = new Worker(source, { eval: true, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 2 } });
    this.#worker.on("message", (hashes) => this.#done(hashes)).on("error", (error) => this.#fail(error));
    this.#worker.unref();
  }

  get load(): number {
    return this.#waiting.length + this.#unfinished.size;
  }

  readonly run = (job: HashJob): Promise<string[]> =>
    new Promise((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      this.#worker.postMessage(job);
      this.#worker.ref();
      clearTimeout(this.#retirement);
      this.#waiting.push({ resolve, reject });
      if (job.unfinished) this.#unfinished.add(job.series);
      else this.#unfinished.delete(job.series);
    });

  /** The first message only says that the thread has started. */
  #done(hashes: string[]): void {
    this.ready = true;
    this.#waiting.shift()?.resolve(hashes);
    if (this.#waiting.length === 0) this.#worker.unref();
    if (this.load > 0) return;
    const retire = () => threads.delete(this) && this.#worker.terminate();
    this.#retirement = setTimeout(retire, IDLE_MILLISECONDS).unref();
  }

  #fail(error: unknown): void {
    threads.delete(this);
    mayStartThreads &&= this.ready;
    this.#failure = error;
    for (const { reject } of this.#waiting.splice(0)) reject(error);
  }
}

/** The least busy thread, if any has started. If that one has work, another is started for later. */
export function quietestThread(): HashThread | undefined {
  const [quietest] = [...threads].filter(({ ready }) => ready).sort((left, right) => left.load - right.load);
  if (quietest?.load === 0 || threads.size === MOST_THREADS || !mayStartThreads) return quietest;
  try {
    threads.add(new HashThread());
  } catch {
    // The system, or Node's permission model, allows no more threads.
    mayStartThreads = false;
  }
  return quietest;
}
