import fc from "fast-check";
import { expect, test } from "vitest";
import { sumOf } from "../../core/collections.ts";
import { LIMITS, MiB } from "../../core/limits.ts";
import { cutAlong, keptAfterAppend, keptAfterRewrite } from "./boundaries.ts";

test("any stored sizes give legal blocks that add up to the file", () => {
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 100 }), fc.integer({ min: 1, max: LIMITS.blockBytes })), {
    maxLength: 80,
    size: "max",
  });
  const property = fc.property(sizes, fc.nat(500 * MiB), (stored, size) => {
    for (const kept of [stored, keptAfterAppend(stored), keptAfterRewrite(stored)]) {
      const blocks = cutAlong(kept, size);
      expect(sumOf(blocks, Number)).toBe(size);
      expect(blocks.every((block) => block > 0 && block <= LIMITS.blockBytes)).toBe(true);
    }
  });
  fc.assert(property, { seed: 1 });
});

test.for([80, 5000, 200_000])("a log that grows by %i bytes a commit costs a few times its size", (step) => {
  let blocks = [];
  let [size, sent] = [0, 0];
  for (let commit = 0; commit < 5000; commit++) {
    const kept = keptAfterAppend(blocks);
    size += step;
    sent += size - sumOf(kept, Number);
    blocks = cutAlong(kept, size);
  }
  expect(sent).toBeLessThan(4 * size);
  expect(blocks.length).toBeLessThan(200);
});

test("blocks that a proxy made small stay as they are", () => {
  const stored = Array(100).fill(MiB / 2);
  expect(keptAfterAppend(stored)).toEqual(stored);
  expect(keptAfterRewrite([...stored, 7, 9])).toEqual(stored);
});

test("a small file replaced by a large one leaves no odd boundary", () => {
  expect(cutAlong(keptAfterRewrite([3 * MiB]), 9 * MiB)).toEqual([8 * MiB, MiB]);
});
