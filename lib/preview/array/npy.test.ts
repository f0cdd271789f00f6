import { expect, test } from "vitest";
import { GiB, KiB } from "../../core/limits.ts";
import { expectSurvivesDamage, sourceOf } from "../testing/sources.ts";
import { npyFile } from "../testing/tensor-files.ts";
import { readNpy } from "./npy.ts";

const read = (bytes, options = {}) => readNpy(sourceOf(bytes), { count: 100, ...options });
const hex = (digits) => Buffer.from(digits, "hex");
const RECORD = npyFile("[('id', '>u2'), ('', '|V1'), ('xy', '|i1', (2,))]", [1], hex("01000005ff"), { version: 3 });

test.each([
  ["<f2", hex("003c00fc"), [1, "-Infinity"]],
  [">f4", hex("3fc000007fc00000"), [1.5, "NaN"]],
  [">i2", hex("fffe0100"), [-2, 256]],
  ["<u8", BigUint64Array.of(2n ** 64n - 1n, 7n), ["18446744073709551615", 7]],
  ["|b1", hex("0100"), [true, false]],
  ["<c8", Float32Array.of(0.1, -2, 0, 1), ["0.1-2j", "0+1j"]],
  ["<U2", Uint32Array.of(0x6a21, 0, 0x1f600, 0x61), ["模", "😀a"]],
  ["|S2", Buffer.from("a\0bc"), ["a", "bc"]],
  ["<M8[D]", BigInt64Array.of(19_782n, -(2n ** 63n)), ["2024-02-29", "NaT"]],
  ["<M8[us]", BigInt64Array.of(1_000_001n, -1n), ["1970-01-01T00:00:01.000001", "1969-12-31T23:59:59.999999"]],
])("reads %s", async (dtype, data, values) => {
  expect(await read(npyFile(dtype, [2], data))).toMatchObject({ dtype, shape: [2], values });
});

test("reads records, scalars and empty arrays", async () => {
  expect((await read(RECORD)).values).toEqual([{ id: 256, xy: [5, -1] }]);
  expect((await read(npyFile("<i4", [], Int32Array.of(7)))).values).toEqual([7]);
  expect((await read(npyFile("<i4", [3, 0], hex("")))).values).toEqual([]);
});

test("gives Fortran order back in row-major order, whole or as a corner", async () => {
  const file = npyFile("|u1", [2, 2, 3], Uint8Array.of(0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11), { fortran: true });
  expect((await read(file)).values).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
  expect((await read(file, { count: 6, rowValues: 2 })).values).toEqual([0, 1, 3, 4, 6, 7]);
});

test("fetches only the values shown of a large array", async () => {
  const source = sourceOf(npyFile("<f4", [1_000_000, 1024], hex(""), { fortran: true }), 4 * GiB);
  expect((await readNpy(source, { count: 40, rowValues: 4 })).values).toHaveLength(40);
  expect(source.fetched).toBeLessThan(KiB);
});

test("never unpickles, and names a cut file", async () => {
  expect(await read(npyFile("|O", [2], hex("8002")))).toMatchObject({ values: [], notes: [/never unpickled/] });
  await expect(read(npyFile("<f8", [4], hex("00")))).rejects.toThrow(/damaged: it is cut short, 31 B/);
});

test("survives cut and altered input", async () => {
  await expectSurvivesDamage(RECORD, read);
  await expectSurvivesDamage(npyFile("<f4", [2, 3], new Float32Array(6), { fortran: true }), read);
});
