import { expect, test } from "vitest";
import { GiB, MiB } from "../core/limits.ts";
import { progressLine } from "./progress-bar.ts";

const progress = { files: 7, totalFiles: 1200, bytes: GiB, totalBytes: 4 * GiB, bytesTransferred: GiB };
const lineOf = (columns) => progressLine({ verb: "Uploading", progress, rate: 32 * MiB, columns });

test("a wide terminal shows every fact", () => {
  expect(lineOf(140)).toMatch(
    /^Uploading █{8}░{22} +25% +1\.0 GiB of 4\.0 GiB +32\.0 MiB\/s +1 min 36 s left +7 of 1,200 files$/,
  );
});

test("the line fits any terminal", () => {
  for (let columns = 20; columns < 140; columns++) expect(lineOf(columns).length).toBeLessThan(columns);
});
