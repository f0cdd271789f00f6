import { expect, test } from "vitest";
import { KiB, MiB } from "../../core/limits.ts";
import { RequestSize } from "./request-size.ts";

test.each([
  [MiB, MiB],
  [1_000_000, 512 * KiB],
  [5 * MiB, 4 * MiB],
])("settles under a proxy's limit of %i bytes, and stays there", (limit, settled) => {
  const size = new RequestSize();
  while (size.bytes > limit) expect(size.refused(size.bytes)).toBe(true);
  for (let request = 0; request < 1000; request++) size.passed(size.bytes);
  expect(size.bytes).toBe(settled);
});

test("gives up when even a small body is refused", () => {
  expect(new RequestSize().refused(2 * KiB)).toBe(false);
});

test("shrinks after repeated breaks, and recovers when they were chance", () => {
  const size = new RequestSize();
  const full = size.bytes;
  size.brokeOff(full);
  expect(size.bytes).toBe(full);
  for (let lane = 0; lane < 4; lane++) size.brokeOff(full);
  expect(size.bytes).toBe(4 * MiB);
  for (let request = 0; request < 16; request++) size.passed(size.bytes);
  expect(size.bytes).toBe(full);
});
