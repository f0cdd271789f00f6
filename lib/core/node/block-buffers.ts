import { LIMITS } from "../limits.ts";
import { SECOND } from "../time.ts";

// A new buffer for each block that is read makes V8 collect the whole heap every few blocks, so they are reused.

const MOST_SPARE = 6;
const KEEP_MILLISECONDS = 5 * SECOND;

const lent = new WeakSet<ArrayBufferLike>();
const spare: ArrayBufferLike[] = [];
let clearing: NodeJS.Timeout | undefined;

/** Memory that is not cleared. Giving it back is optional. */
export function borrowBuffer(length: number): Buffer {
  if (length <= LIMITS.blockBytes / 2 || length > LIMITS.blockBytes) return Buffer.allocUnsafe(length);
  const memory = spare.pop() ?? Buffer.allocUnsafeSlow(LIMITS.blockBytes).buffer;
  lent.add(memory);
  return Buffer.from(memory, 0, length);
}

/** Gives back all the memory that `bytes` is part of, if it was borrowed. Nothing may look at it afterwards. */
export function returnBuffer({ buffer }: Uint8Array): void {
  if (!lent.delete(buffer) || spare.length === MOST_SPARE) return;
  spare.push(buffer);
  clearTimeout(clearing);
  clearing = setTimeout(() => spare.splice(0), KEEP_MILLISECONDS).unref();
}
