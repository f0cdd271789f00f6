import { randomBytes } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { chunked, collect } from "../core/collections.ts";
import { MiB } from "../core/limits.ts";
import { HOUR } from "../core/time.ts";
import { openTestStores } from "./testing/test-stores.ts";

// What the engine may count on from either pack store.

async function openPacks() {
  const stores = await openTestStores();
  onTestFinished(() => stores.close());
  const { packs } = stores;
  return { packs, keys: async (folder?: string) => (await collect(packs.list(folder))).map(({ key }) => key).sort() };
}

test.each([0, 1, MiB, MiB + 1, 9 * MiB])("an object of %i bytes comes back as it was written", async (size) => {
  const { packs } = await openPacks();
  const bytes = randomBytes(size);
  function* inOneBuffer() {
    const buffer = Buffer.alloc(70_000);
    for (let start = 0; start < size; start += buffer.length) yield buffer.subarray(0, bytes.copy(buffer, 0, start));
  }
  await packs.write("v/pack", inOneBuffer());
  expect((await packs.read("v/pack", 0, size)).equals(bytes)).toBe(true);
  const [listed] = await collect(packs.list("v"));
  expect(listed).toMatchObject({ key: "v/pack", size });
  expect(Math.abs(listed.modifiedAt - Date.now())).toBeLessThan(HOUR);
});

test("a read gives the range, what there is of it, or undefined without an object", async () => {
  const { packs } = await openPacks();
  await packs.write("v/pack", [Buffer.from("0123456789")]);
  const read = async (offset: number, length: number) => (await packs.read("v/pack", offset, length))?.toString();
  expect([await read(2, 3), await read(8, 5), await read(10, 1), await read(99, 1)]).toEqual(["234", "89", "", ""]);
  expect(await read(3, 0)).toBe("");
  expect([await packs.read("v/other", 0, 1), await packs.read("w/pack", 0, 1)]).toEqual([undefined, undefined]);
  await packs.remove(["v/pack"]);
  expect(await read(0, 1)).toBeUndefined();
});

test.each([10, 3 * MiB])("a source that fails after %i bytes leaves no object", async (size) => {
  const { packs, keys } = await openPacks();
  const failure = new Error("The client went away.");
  async function* broken() {
    yield randomBytes(size);
    throw failure;
  }
  await expect(packs.write("v/pack", broken())).rejects.toBe(failure);
  expect(await keys("v")).toEqual([]);
});

test("a folder's listing holds neither its neighbours nor names that merely start alike", async () => {
  const { packs, keys } = await openPacks();
  for (const key of ["v/a", "v/b", "vv/c", "v2"]) await packs.write(key, [Buffer.from(key)]);
  expect([await keys("v"), await keys("none")]).toEqual([["v/a", "v/b"], []]);
  expect(await keys()).toEqual(["installation", "v/a", "v/b", "v2", "vv/c"]);
});

test("more than a thousand objects are listed and removed, and absent keys are passed over", async () => {
  const { packs, keys } = await openPacks();
  const many = Array.from({ length: 1010 }, (_, index) => `v/${index}`).sort();
  for (const some of chunked(many, 16)) await Promise.all(some.map((key) => packs.write(key, [Buffer.from("x")])));
  expect(await keys("v")).toEqual(many);
  await packs.remove([]);
  await packs.remove(["v/absent", "w/absent", ...many.slice(1)]);
  expect(await keys("v")).toEqual([many[0]]);
});
