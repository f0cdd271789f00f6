import { hash } from "node:crypto";
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { sumOf } from "../collections.ts";
import { KiB, MiB } from "../limits.ts";
import { SECOND } from "../time.ts";

// Hashing is most of a transfer's work. Threads read shared memory in place, where `crypto.subtle` would hash a copy,
// and they leave this thread free to keep the sockets full.

/** Starting a thread takes about as long as hashing this much, so a short transfer starts none. */
const BYTES_BEFORE_THREADS = 16 * MiB;
const WORTH_A_TRIP = 256 * KiB;
const MOST_THREADS = Math.min(availableParallelism(), 4);
const IDLE_MILLISECONDS = 5 * SECOND;

const THREAD_SOURCE = `
  const { parentPort } = process.getBuiltinModule("node:worker_threads");
  const { hash } = process.getBuiltinModule("node:crypto");
  parentPort.on("message", ({ buffer, places }) =>
    parentPort.postMessage(places.map(([start, size]) => hash("sha256", new Uint8Array(buffer, start, size)))));`;

const hashHere = (pieces: Uint8Array[]) => pieces.map((bytes) => hash("sha256", bytes));

async function hashCopy(bytes: Uint8Array): Promise<string> {
  if (bytes.length < WORTH_A_TRIP || bytes.buffer instanceof SharedArrayBuffer) return hash("sha256", bytes);
  return Buffer.from(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>)).toString("hex");
}

const threads = new Set<HashThread>();
let bytesSeen = 0;

class HashThread {
  readonly jobs: { pieces: Uint8Array[]; resolve(hashes: string[]): void }[] = [];
  readonly #worker: Worker;
  #retirement: NodeJS.Timeout | undefined;

  constructor() {
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    this.#worker = new Worker(THREAD_SOURCE, {
      eval: true,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 2 },
    });
    this.#worker.on("message", (hashes) => this.#done(hashes)).on("error", () => this.#retire());
    threads.add(this);
  }

  run(pieces: Uint8Array[]): Promise<string[]> {
    clearTimeout(this.#retirement);
    this.#worker.ref();
    // Views would cost more to send than small ones cost to hash.
    const places = pieces.map(({ byteOffset, length }) => [byteOffset, length]);
    this.#worker.postMessage({ buffer: pieces[0]?.buffer, places });
    return new Promise((resolve) => this.jobs.push({ pieces, resolve }));
  }

  #done(hashes: string[]): void {
    this.jobs.shift()?.resolve(hashes);
    if (this.jobs.length > 0) return;
    this.#worker.unref();
    this.#retirement = setTimeout(() => this.#retire(), IDLE_MILLISECONDS).unref();
  }

  #retire(): void {
    threads.delete(this);
    void this.#worker.terminate();
    for (const { pieces, resolve } of this.jobs.splice(0)) resolve(hashHere(pieces));
  }
}

function quietestThread(): HashThread | undefined {
  const [quietest] = [...threads].sort((left, right) => left.jobs.length - right.jobs.length);
  if (quietest?.jobs.length === 0 || threads.size === MOST_THREADS) return quietest;
  try {
    return new HashThread();
  } catch {
    // The system, or Node's permission model, allows no more threads.
    return quietest;
  }
}

/** Each piece's hash. The pieces must not change meanwhile. It is quickest for memory from `borrowShared`. */
export async function sha256Each(pieces: Uint8Array[]): Promise<string[]> {
  const size = sumOf(pieces, (bytes) => bytes.length);
  if (size < WORTH_A_TRIP) return hashHere(pieces);
  const memory = pieces[0]?.buffer;
  const shared = memory instanceof SharedArrayBuffer && pieces.every(({ buffer }) => buffer === memory);
  if (!shared) return Promise.all(pieces.map(hashCopy));
  bytesSeen += size;
  return (bytesSeen > BYTES_BEFORE_THREADS ? quietestThread()?.run(pieces) : undefined) ?? hashHere(pieces);
}

export async function sha256(bytes: Uint8Array): Promise<string> {
  return (await sha256Each([bytes]))[0] as string;
}
