import fc from "fast-check";
import { expect, test } from "vitest";
import { sumOf } from "../../core/collections.ts";
import { FRAME_HEADER_BYTES } from "../../core/frames.ts";
import { LIMITS, MiB } from "../../core/limits.ts";
import { Backlog, gapsOf } from "./backlog.ts";
import { addFile, rootItem } from "./items.ts";

const fileOf = (size) => addFile(rootItem(""), "a", { size });
const FULL = LIMITS.blockBytes + FRAME_HEADER_BYTES;

test("every byte goes out once, in requests within the limit, however the limit changes and requests fail", () => {
  const steps = fc.array(fc.record({ limit: fc.integer({ min: 5, max: 400 }), fails: fc.boolean() }));
  fc.assert(
    fc.property(fc.array(fc.nat(1000)), steps, (sizes, steps) => {
      const files = sizes.map(fileOf);
      const backlog = new Backlog(files.flatMap(gapsOf));
      while (!backlog.isEmpty) {
        const { limit, fails } = steps.pop() ?? { limit: 300, fails: false };
        const blocks = backlog.take(limit);
        expect(blocks.length).toBeGreaterThan(0);
        expect(sumOf(blocks, ({ size }) => size + FRAME_HEADER_BYTES)).toBeLessThanOrEqual(limit);
        if (fails) backlog.putBack(blocks);
        else for (const { item, offset, size } of blocks) item.pieces.push({ offset, size, hash: "" });
      }
      expect(files.flatMap(gapsOf)).toEqual([]);
      expect(files.map(({ pieces }) => sumOf(pieces, ({ size }) => size))).toEqual(sizes);
    }),
    { seed: 1 },
  );
});

test("small files share a request, and a large one keeps the usual boundaries", () => {
  const backlog = new Backlog([10, 20, 17 * MiB, 30].map(fileOf).flatMap(gapsOf));
  const requests = [];
  while (!backlog.isEmpty) requests.push(backlog.take(FULL).map(({ size }) => size));
  expect(requests).toEqual([[10, 20], [8 * MiB], [8 * MiB], [MiB, 30]]);
});
