import { expect, test } from "vitest";
import { freePaths, numberedName } from "./conflicts.ts";

test.each([
  ["file", "dir/model.bin", "model (2).bin"],
  ["file", "data.TAR.gz", "data (2).TAR.gz"],
  ["file", ".env", ".env (2)"],
  ["file", "README", "README (2)"],
  ["directory", "v1.5", "v1.5 (2)"],
  ["file", `${"模".repeat(83)}.bin`, `${"模".repeat(82)} (2).bin`],
])("the second %s named %s", (type, path, expected) => {
  expect(numberedName({ type, path }, 2)).toBe(expected);
});

test("free paths avoid the volume's entries, reserved paths and each other", async () => {
  const stored = new Set(Array.from({ length: 12 }, (_, index) => `d/a (${index + 2}).txt`));
  const lookup = async (paths) => paths.map((path) => (stored.has(path) ? { path } : null));
  const wanted = ["d/a.txt", "d/a.txt", "b"].map((path) => ({ path, type: "file" as const }));
  const free = await freePaths(wanted, ["d/a (14).txt"], lookup);
  expect(wanted.map((one) => free.get(one))).toEqual(["d/a (15).txt", "d/a (16).txt", "b (2)"]);
});
