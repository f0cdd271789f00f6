import fc from "fast-check";
import { expect, test } from "vitest";
import { bodyHeight, rowsAt, scrollTopFor } from "./geometry.ts";

test("any row of up to a million can be scrolled wholly into view, from anywhere", () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(fc.constantFrom(30, 100_000, 222_223, 1_000_000), share, share, (count, from, to) => {
      const geometry = { count, rowHeight: 36, viewport: 700 };
      const end = bodyHeight(geometry) - geometry.viewport;
      const index = Math.round(to * (count - 1));
      const scrollTop = Math.max(0, Math.min(end, scrollTopFor(geometry, Math.round(from * end), index)));
      const { first, lift } = rowsAt(geometry, scrollTop);
      const onScreen = index * 36 - lift - scrollTop;
      expect(first).toBeLessThanOrEqual(index);
      expect(onScreen).toBeGreaterThan(-1);
      expect(onScreen + 36).toBeLessThan(701);
    }),
    { seed: 1, numRuns: 500 },
  );
});
