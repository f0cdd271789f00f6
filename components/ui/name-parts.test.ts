import { expect, test } from "vitest";
import { nameParts, visibleName } from "./name-parts.ts";

test.each([
  ["a b", "a b"],
  [" run ", "␣run␣"],
  ["a  b", "a␣␣b"],
  ["run /x", "run␣/x"],
  ["a\tb\n", "a\\tb\\n"],
  ["a\u00a0b", "aU+00A0b"],
  ["photo\u202egnp.exe", "photoU+202Egnp.exe"],
  ["a\u200db", "aU+200Db"],
  ["👩‍🔬 模型", "👩‍🔬 模型"],
])("%j shows as %s", (name, shown) => {
  expect(visibleName(name)).toBe(shown);
  expect(
    nameParts(name)
      .map(({ text }) => text)
      .join(""),
  ).toBe(shown);
});
