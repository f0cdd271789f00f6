import fc from "fast-check";
import { expect, test } from "vitest";
import { KiB } from "../limits.ts";
import { seededBytes } from "../testing/random.ts";
import { ByteReader, freeChunk } from "./byte-reader.ts";

test("the bytes are the same however they arrive and are read, even from a source that reuses its memory", async () => {
  const lengths = fc.array(fc.nat(40), { maxLength: 12 });
  const property = fc.asyncProperty(lengths, lengths, async (arriving, wanted) => {
    const chunks = arriving.map((length, index) => seededBytes(index, length));
    const memory = Buffer.alloc(40);
    async function* source() {
      for (const chunk of chunks) yield memory.subarray(0, chunk.copy(memory));
    }
    const reader = new ByteReader(source());
    let rest = Buffer.concat(chunks);
    for (const length of wanted) {
      expect(await reader.read(Buffer.alloc(length))).toEqual(rest.subarray(0, length));
      rest = rest.subarray(length);
      expect(await reader.hasMore()).toBe(rest.length > 0);
    }
  });
  await fc.assert(property, { seed: 1 });
});

test("a chunk is freed only if no other shares its memory", () => {
  const [own, shared] = [Buffer.alloc(64 * KiB), Buffer.alloc(128 * KiB)];
  freeChunk(own);
  freeChunk(shared.subarray(0, 64 * KiB));
  expect([own.length, shared.length]).toEqual([0, 128 * KiB]);
});
