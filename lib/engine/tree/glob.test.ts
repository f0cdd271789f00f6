import fc from "fast-check";
import picomatch from "picomatch";
import { expect, test } from "vitest";
import { compileGlob } from "./glob.ts";

test.for([
  ["*.pt", ["a.pt", ".pt"], ["d/a.pt", "a.ptx"]],
  ["**/*.pt", ["a.pt", "d/e/a.pt"], ["a.txt"]],
  ["d/**", ["d/a", "d/e/f"], ["d", "e/a"]],
  ["step-?", ["step-1", "step-😀"], ["step-", "step-10"]],
  ["[a-c][!0-9]", ["ax"], ["a1", "dx"]],
  ["*.{pt,bin}", ["a.pt", "a.bin"], ["a.{pt,bin}"]],
  ["{a,b/{c,d}}", ["a", "b/d"], ["b"]],
  ["a\\*(1)+[", ["a*(1)+["], ["ab(1)+["]],
  ["a*a", ["aa", "a\na"], ["a"]],
])("%s", ([pattern, matching, others]) => {
  expect([...matching, ...others].filter(compileGlob(pattern).matches)).toEqual(matching);
});

test("agrees with picomatch, and never rules out a directory above a match", () => {
  const name = fc.string({ unit: fc.constantFrom("a", "b"), minLength: 1, maxLength: 4 });
  const piece = fc.constantFrom("a", "b", "?", "[ab]", "*a", "b*a", "{a,bb}");
  const segment = fc.oneof(
    fc.constant("*"),
    fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join("")),
  );
  const pattern = fc
    .tuple(fc.array(fc.oneof(segment, fc.constant("**")), { maxLength: 2 }), segment)
    .map((parts) => parts.flat().join("/"));
  const property = fc.property(pattern, fc.array(name, { minLength: 1, maxLength: 3 }), (pattern, names) => {
    const glob = compileGlob(pattern);
    const matches = picomatch(pattern)(names.join("/"));
    expect(glob.matches(names.join("/"))).toBe(matches);
    if (matches) expect(glob.mayMatchBelow(names.slice(0, -1).join("/"))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test("a pattern that makes regular expressions backtrack for ever gets its answer", () => {
  expect(compileGlob(`${"*a".repeat(100)}*b`).matches("a".repeat(255))).toBe(false);
  expect(compileGlob(`${"**/a/".repeat(100)}b`).matches("a/".repeat(2000).slice(0, -1))).toBe(false);
});

test("refuses too many alternatives and a backward range", () => {
  expect(() => compileGlob("{a,b}".repeat(100))).toThrow("at most 64 alternatives");
  expect(() => compileGlob("[z-a]")).toThrow("runs backwards");
});
