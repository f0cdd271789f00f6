import { createCipheriv, createHash } from "node:crypto";

/** Incompressible bytes that are the same for the same seed. */
export function seededBytes(seed: string | number, size: number): Buffer {
  const key = createHash("sha256").update(String(seed)).digest();
  return createCipheriv("aes-256-ctr", key, Buffer.alloc(16)).update(Buffer.alloc(size));
}

export function seededRandom(seed: string | number) {
  let draws = 0;
  const below = (limit: number) => createHash("sha256").update(`${seed}/${draws++}`).digest().readUInt32BE() % limit;
  return {
    below,
    chance: (percent: number) => below(100) < percent,
    pick: <Item>(items: readonly Item[]) => items[below(items.length)],
  };
}

export type Random = ReturnType<typeof seededRandom>;

export function sha256(bytes: Uint8Array | string): string {
  return createHash("sha256").update(bytes).digest("hex");
}
