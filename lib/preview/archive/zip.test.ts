import { expect, test } from "vitest";
import { GiB } from "../../core/limits.ts";
import { expectSurvivesDamage, sourceOf } from "../testing/sources.ts";
import { uint } from "../testing/tensor-files.ts";
import { zipFile } from "../testing/zip-file.ts";
import { readZip } from "./zip.ts";

const read = (bytes) => readZip(sourceOf(bytes));
const latin1 = (text) => Buffer.from(text, "latin1");

test("lists members, and knows checkpoints and NumPy archives", async () => {
  const { format, members } = await read(await zipFile({ "模型/data.pkl": "abc", "模型/data/0": "" }));
  expect(format).toBe("PyTorch checkpoint");
  expect(members.map(({ name, size }) => `${name} ${size}`)).toEqual(["模型/data.pkl 3", "模型/data/0 0"]);
  expect((await read(await zipFile({ "x.npy": "" }))).format).toBe("NumPy archive");
  expect((await read(await zipFile({}))).members).toEqual([]);
});

/** The end of a Zip64 archive with one encrypted member of 5 GiB, named in IBM 437. */
function zip64(): Buffer {
  const member = [latin1("PK\x01\x02\0\0\0\0\x01\0"), Buffer.alloc(10), Buffer.alloc(8, 0xff), uint(2, 4), uint(2, 20)];
  const extra = [uint(2, 1), uint(2, 16), uint(8, 5 * GiB), uint(8, 4 * GiB)];
  const directory = Buffer.concat([...member, Buffer.alloc(14), latin1("caf\x82"), ...extra]);
  const record = [latin1("PK\x06\x06"), Buffer.alloc(36), uint(8, directory.length), uint(8, 0)];
  const locator = [latin1("PK\x06\x07"), uint(4, 0), uint(8, directory.length), uint(4, 1)];
  const end = [latin1("PK\x05\x06"), Buffer.alloc(16, 0xff), uint(2, 2), latin1("hi")];
  return Buffer.concat([directory, ...record, ...locator, ...end]);
}

test("reads Zip64 sizes and old names, and says when members are encrypted", async () => {
  const { members, notes } = await read(zip64());
  expect(members).toEqual([{ name: "café", size: 5 * GiB, compressedSize: 4 * GiB, encrypted: true }]);
  expect(notes[0]).toMatch(/encrypted/);
});

test("a cut archive is called damaged", async () => {
  await expect(read((await zipFile({ a: "abc" })).subarray(0, -5))).rejects.toThrow(/damaged: the member list/);
});

test("survives cut and altered input", async () => {
  await expectSurvivesDamage(await zipFile({ "a.txt": "abc", "b/c": "" }), read);
  await expectSurvivesDamage(zip64(), read);
});
