import { expect, test } from "vitest";
import { emptyFile, expectRefusal, openTestEngine } from "../testing/test-engine.ts";
import { listEntries, lookupEntries } from "./listing.ts";

async function volumeOf(paths: string[]) {
  const bench = await openTestEngine();
  const volume = await bench.volume();
  await volume.commit(...paths.map((path) => emptyFile(path)));
  return { volume, engine: bench.engine, page: async (query) => listEntries(bench.engine, await volume.row(), query) };
}

const numbered = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, n) => `${prefix}${String(n).padStart(4, "0")}`);

test("a paged listing sees one commit throughout", async () => {
  const { volume, page } = await volumeOf(["a", "b", "c", "d"]);
  const first = await page({ limit: 2 });
  await volume.commit({ op: "remove", path: "c" }, emptyFile("cc"), { op: "move", from: "d", to: "0" });
  const second = await page({ cursor: first.nextCursor });
  expect(second).toMatchObject({ commit: 1, total: 4, nextCursor: null, items: [{ path: "c" }, { path: "d" }] });
});

test("a large tree is walked depth first, whatever the size of its pages", async () => {
  const files = [...numbered("big/sub/f", 1200), ...numbered("big/f", 2100), "small/x/f", "top"];
  const { volume } = await volumeOf(files);
  const expected = ["big", "big/sub", ...files.slice(0, 3300), "small", "small/x", "small/x/f", "top"];
  for (const limit of [333, 1000, 10_000]) expect(await volume.paths({ limit })).toEqual(expected);
});

test("offset reaches any page, across directories and files", async () => {
  const { volume, page } = await volumeOf([...numbered("z", 5).map((name) => `${name}/f`), ...numbered("f", 10)]);
  for (const order of ["asc", "desc"]) {
    const all = await volume.list({ order });
    for (const offset of [0, 3, 5, 13, 20])
      expect((await page({ offset, limit: 4, order })).items).toEqual(all.slice(offset, offset + 4));
  }
  await expectRefusal(page({ offset: 1, recursive: true }), "InvalidArgument");
});

test("search ignores case and Unicode form, and takes its text literally", async () => {
  const { volume } = await volumeOf(["d/cafe\u0301.txt", "CAFÉ", "cafe", "Straße", "100%", "a_b", "axb"]);
  expect(await volume.paths({ search: "é" })).toEqual(["CAFÉ", "d/cafe\u0301.txt"]);
  expect(await volume.paths({ search: "É", recursive: false })).toEqual(["CAFÉ"]);
  expect(await volume.paths({ search: "STRASSE" })).toEqual(["Straße"]);
  expect(await volume.paths({ search: "%" })).toEqual(["100%"]);
  expect(await volume.paths({ search: "_" })).toEqual(["a_b"]);
});

test("a glob is matched from the listed directory", async () => {
  const { volume } = await volumeOf(["r/1/a.pt", "r/1/x/b.pt", "r/2/.c.pt", "r/d.pt", "r/e.txt"]);
  expect(await volume.paths({ path: "r", glob: "*.pt" })).toEqual(["r/d.pt"]);
  expect(await volume.paths({ glob: "r/*/*.pt", limit: 1 })).toEqual(["r/1/a.pt", "r/2/.c.pt"]);
  expect(await volume.paths({ glob: "**/*.pt", search: "B" })).toEqual(["r/1/x/b.pt"]);
});

test("a file's path lists that file, and wrong paths, commits and cursors are named", async () => {
  const { engine, volume, page } = await volumeOf(["d/a"]);
  expect((await page({ path: "/d/./a" })).items).toMatchObject([{ path: "d/a", type: "file" }]);
  await expectRefusal(page({ path: "d/b" }), "PathNotFound");
  await expectRefusal(page({ path: "d/../.." }), "PathEscape");
  await expectRefusal(page({ at: 2 }), "CommitNotFound");
  await expectRefusal(page({ cursor: "nonsense" }), "InvalidArgument");
  const { items } = await lookupEntries(engine, await volume.row(), {
    paths: ["/", "d/a/x", "d/a", "e", "d/a"],
    blocks: true,
  });
  expect(items).toMatchObject([{ path: "", fileCount: 1 }, null, { path: "d/a", blocks: [] }, null, { path: "d/a" }]);
});
