import { expect, test } from "vitest";
import { LIMITS, MiB } from "../limits.ts";
import { seededBytes, sha256 } from "../testing/random.ts";
import { withShared } from "./block-buffers.ts";
import { sha256Each } from "./sha256.ts";

test("hashes are right in any memory, and however many transfers there are, they share the same few buffers", async () => {
  const shared = new Set();
  const transfer = (seed: number) =>
    withShared(LIMITS.blockBytes / 2, async (bytes) => {
      if (bytes.buffer instanceof SharedArrayBuffer) shared.add(bytes.buffer);
      seededBytes(seed, bytes.length).copy(bytes);
      const pieces = [bytes.subarray(0, 5), bytes.subarray(5, MiB), bytes.subarray(MiB)];
      expect(await sha256Each(pieces)).toEqual(pieces.map(sha256));
    });
  for (const round of [0, 100]) await Promise.all(Array.from({ length: 10 }, (_, index) => transfer(round + index)));
  expect(shared.size).toBe(8);
});
