import { expect, test } from "vitest";
import { formatTick, linePoints, scaleFor } from "./scales.ts";

test("ticks are round, and values that are not numbers are passed over", () => {
  const scale = scaleFor([Float64Array.of(0.05, Number.NaN, 0.45, Number.POSITIVE_INFINITY)], { ticks: 5 });
  expect([scale.ticks, scale.place(0.45)]).toEqual([[0.1, 0.2, 0.3, 0.4], 1]);
  expect(
    scaleFor([Float64Array.of(0, 0.9e-4, 2)], { log: true })
      .ticks.map(formatTick)
      .join(" "),
  ).toBe("1e-4 0.001 0.01 0.1 1");
  expect(scaleFor([Float64Array.of(3, 3)], {}).place(3)).toBeCloseTo(0.5);
});

test("a long line is thinned without losing a spike", () => {
  const xs = Float64Array.from({ length: 100_000 }, (_, index) => index);
  const points = linePoints(
    xs,
    xs.map((x) => (x === 54_321 ? 9 : 1)),
    (x) => x / 1000,
    Number,
  );
  expect([points.length, Math.max(...points.map(([, y]) => y))]).toEqual([202, 9]);
});
