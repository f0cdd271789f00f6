import { expect, test } from "vitest";
import { labelChanges, labelDrafts, parseQuota, quotaDraft } from "./volume-drafts.ts";

test("a quota comes back unchanged from its field", () => {
  for (const quota of [null, 1, 1025, 2048, 1024 ** 2]) expect(parseQuota(quotaDraft(quota))).toBe(quota);
});

test("a tiny quota is not none, and an ambiguous one is refused", () => {
  expect(parseQuota({ amount: "0.1", unit: "MiB" })).toBe(1);
  expect(parseQuota({ amount: "0", unit: "GiB" })).toBeNull();
  expect(() => parseQuota({ amount: "1,500", unit: "GiB" })).toThrow('not "1,500"');
});

test("only changed labels are sent", () => {
  const drafts = labelDrafts({ same: "1", changed: "new", added: "", "": "" });
  expect(labelChanges({ same: "1", changed: "old", gone: "x" }, drafts)).toEqual({
    changed: "new",
    added: "",
    gone: null,
  });
  expect(() => labelChanges({}, [...drafts, ...drafts])).toThrow('Two labels have the key "same"');
});
