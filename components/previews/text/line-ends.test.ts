import fc from "fast-check";
import { expect, test } from "vitest";
import { restoreLineEnds, withLineFeeds } from "./line-ends.ts";

test.each([
  ["a\r\nb\r\n", "a\nx\nb\n", "a\r\nx\r\nb\r\n"],
  ["one line", "one\ntwo", "one\ntwo"],
  ["a\r\nb\nc\rd", "a\nB\nc\nd", "a\r\nB\nc\rd"],
  ["a\r\nb\nc\rd", "new\na\nc\nd\n", "new\r\na\r\nc\rd\r"],
])("%j edited to %j is saved as %j", (original, edited, saved) => {
  expect(restoreLineEnds(original, edited)).toBe(saved);
});

test("an unchanged text is identical, and any edit keeps its lines", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "\r", "\n", "\r\n") });
  const property = fc.property(text, text.map(withLineFeeds), (original, edited) => {
    expect(restoreLineEnds(original, withLineFeeds(original))).toBe(original);
    expect(withLineFeeds(restoreLineEnds(original, edited))).toBe(edited);
  });
  fc.assert(property, { seed: 11, numRuns: 2000 });
});
