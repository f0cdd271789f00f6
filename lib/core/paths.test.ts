import fc from "fast-check";
import { expect, test } from "vitest";
import { checkVolumeName, isVolumeId, newId } from "./names.ts";
import { compareNames, encodePath, parsePath, utf8Length } from "./paths.ts";

const text = fc.string({ unit: "binary" });
const refusal = (code) => expect.objectContaining({ code });

test("paths are resolved, and names are kept exactly", () => {
  expect(["/", "a//b/", "./a/../b", "/ a /b\\c\n", "e\u0301"].map(parsePath)).toEqual([
    "",
    "a/b",
    "b",
    " a /b\\c\n",
    "e\u0301",
  ]);
  expect(encodePath("/x/../100%/a#b?")).toBe("100%25/a%23b%3F");
});

test("bad paths are refused by kind", () => {
  for (const path of ["..", "/a/../../b"]) expect(() => parsePath(path)).toThrow(refusal("PathEscape"));
  for (const path of ["a\0", "\ud800", "é".repeat(128)]) expect(() => parsePath(path)).toThrow(refusal("InvalidName"));
  expect(parsePath("x".repeat(255))).toHaveLength(255);
  expect(() => parsePath("a/".repeat(2049))).toThrow(refusal("LimitExceeded"));
});

test("names are measured and ordered by their UTF-8 bytes", () => {
  const property = fc.property(text, text, text, (shared, left, right) => {
    expect(utf8Length(left)).toBe(Buffer.byteLength(left));
    expect(Math.sign(compareNames(shared + left, shared + right))).toBe(
      Buffer.compare(Buffer.from(left), Buffer.from(right)),
    );
  });
  fc.assert(property, {
    seed: 1,
    numRuns: 2000,
    examples: [
      ["", "\uff21", "😀"],
      ["", "😀", "😁"],
    ],
  });
});

test("a volume's name is short, plain, and not shaped like an id", () => {
  for (const name of ["a", "0.b_c-D", "x".repeat(64), "vo-short"]) checkVolumeName(name);
  expect(isVolumeId(newId("vo"))).toBe(true);
  for (const name of ["", "-a", ".a", "a b", "a/b", "é", "a\n", "x".repeat(65), newId("vo")]) {
    expect(() => checkVolumeName(name)).toThrow(refusal("InvalidName"));
  }
});
