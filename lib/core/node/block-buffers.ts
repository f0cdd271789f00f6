import { KiB, LIMITS, MiB } from "../limits.ts";
import { SECOND } from "../time.ts";

// A new buffer for each block makes V8 collect the whole heap every few blocks, so they are reused.

const MOST_SPARE = 6;
const KEEP_MILLISECONDS = 5 * SECOND;
/** Less than this is quicker to hash than to hand to another thread. */
export const WORTH_SHARING = 256 * KiB;

const lent = new WeakSet<ArrayBufferLike>();
const spare: ArrayBufferLike[] = [];
/** V8 does not count shared memory, and so hardly ever frees it. A process makes only so much, and keeps it. */
const sharedPools = [
  { size: MiB, unmade: 64, spare: [] as ArrayBufferLike[] },
  { size: LIMITS.blockBytes, unmade: 8, spare: [] as ArrayBufferLike[] },
];
const sharedPoolFor = (length: number) => sharedPools.find(({ size }) => length <= size);
let clearing: NodeJS.Timeout | undefined;

function lend(memory: ArrayBufferLike, length: number): Buffer {
  lent.add(memory);
  return Buffer.from(memory, 0, length);
}

/** Memory that is not cleared. Giving it back is optional. */
export function borrowBuffer(length: number): Buffer {
  if (length <= LIMITS.blockBytes / 2 || length > LIMITS.blockBytes) return Buffer.allocUnsafe(length);
  return lend(spare.pop() ?? Buffer.allocUnsafeSlow(LIMITS.blockBytes).buffer, length);
}

/** Memory that other threads can hash in place, while there is any. Give it back. */
export function borrowShared(length: number): Buffer {
  const pool = length < WORTH_SHARING ? undefined : sharedPoolFor(length);
  if (pool?.spare.length === 0 && pool.unmade > 0) {
    pool.spare.push(new SharedArrayBuffer(pool.size));
    pool.unmade--;
  }
  const memory = pool?.spare.pop();
  return memory ? lend(memory, length) : borrowBuffer(length);
}

/** Gives back all the memory that `bytes` is part of, if it was borrowed. Nothing may look at it afterwards. */
export function returnBuffer({ buffer }: Uint8Array): void {
  if (!lent.delete(buffer)) return;
  if (buffer instanceof SharedArrayBuffer) sharedPoolFor(buffer.byteLength)?.spare.push(buffer);
  else if (spare.length < MOST_SPARE) {
    spare.push(buffer);
    clearTimeout(clearing);
    clearing = setTimeout(() => spare.splice(0), KEEP_MILLISECONDS).unref();
  }
}

export async function withShared<Result>(length: number, use: (bytes: Buffer) => Promise<Result>): Promise<Result> {
  const bytes = borrowShared(length);
  try {
    return await use(bytes);
  } finally {
    returnBuffer(bytes);
  }
}
