import { expect, test } from "vitest";
import { numberedName } from "./numbered-name.ts";

test.each([
  ["file", "dir/model.bin", "model (2).bin"],
  ["file", "data.TAR.gz", "data (2).TAR.gz"],
  ["file", ".env", ".env (2)"],
  ["file", "README", "README (2)"],
  ["folder", "v1.5", "v1.5 (2)"],
  ["file", `${"模".repeat(83)}.bin`, `${"模".repeat(82)} (2).bin`],
])("the second %s named %s", (type, origin, expected) => {
  expect(numberedName({ type, origin }, 2)).toBe(expected);
});
