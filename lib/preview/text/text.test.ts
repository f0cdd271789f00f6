import fc from "fast-check";
import { expect, test } from "vitest";
import { GiB, KiB, MiB } from "../../core/limits.ts";
import { identify } from "../identify.ts";
import { expectSurvivesDamage, sourceOf } from "../testing/sources.ts";
import { createDecoder } from "./decode.ts";
import { encode } from "./encode.ts";
import { readText } from "./read-text.ts";
import { plainOutput } from "./terminal-codes.ts";

test("Windows-1252 has its euro sign and curly quotes", async () => {
  const bytes = Buffer.from("caf\xe9 \x93au lait\x94 \x805", "latin1");
  expect(await readText(sourceOf(bytes))).toMatchObject({ text: "café “au lait” €5", reversible: true });
});

test.each([
  ["windows-1252", "name\nJosé\n"],
  ["windows-1252", "é"],
  ["windows-1252", "name,city\nSuë Rédô-Guçfôrâ,São Paulo\nBjørn,Århus\n"],
  ["windows-1252", "Größe;Preis\n5 m²;12 €\n20 °C;£3\n"],
  ["windows-1250", "Zażółć gęślą jaźń. Pchnąć w tę łódź jeża lub ośm skrzyń fig.\n"],
  ["windows-1251", "name,city\nИван Петров,Москва\n"],
  ["koi8-r", "Съешь же ещё этих мягких французских булок да выпей чаю.\n"],
  ["windows-1253", "Η γρήγορη καφέ αλεπού πηδάει πάνω από τον τεμπέλη σκύλο και τρέχει στο δάσος.\n"],
  ["gb18030", "name,city\n张伟,北京\n王芳,上海\n"],
  ["big5", "這是一個用來測試的中文句子，我們希望它可以被正確地辨認出來。\n"],
  ["shift_jis", "name,city\n山田さくら,東京\n"],
  ["euc-jp", "これは日本語の文章です。正しく読めることを確かめます。\n"],
  ["euc-kr", "name,city\n김민수,서울\n"],
  ["utf-16le", "模型的权重保存在这里\n训练已经完成\n"],
  ["utf-16be", "ab"],
  ["utf-8", "id\0\0,name\n1,a very ordinary row of a fixed-width export\n"],
])("detects %s in %j", async (encoding, text) => {
  expect(await readText(sourceOf(encode(text, encoding)))).toMatchObject({ text, reversible: true });
});

test("a stray byte in UTF-8 is readable, but the file cannot be saved", async () => {
  const bytes = Buffer.concat([Buffer.from("Zürich 模型 "), Buffer.from("caf\xe9\n", "latin1")]);
  expect(await readText(sourceOf(bytes))).toMatchObject({ text: "Zürich 模型 café\n", reversible: false });
});

test("a chosen encoding overrides the detected one", async () => {
  expect((await readText(sourceOf(Buffer.from([0xe9])), { encoding: "windows-1251" })).text).toBe("й");
});

test("a character that a code page lacks is refused with its line", () => {
  expect(() => encode("a\r\nb 模", "windows-1252")).toThrow('has no "模", which is on line 2');
});

test("text survives encoding, and decoding in two pieces", () => {
  const encodings = fc.constantFrom("utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be");
  const property = fc.property(fc.string({ unit: "binary" }), encodings, fc.nat(40), (text, encoding, cut) => {
    const bytes = encode(text, encoding);
    const decode = createDecoder(encoding);
    expect(decode(bytes.subarray(0, cut), false) + decode(bytes.subarray(cut), true)).toBe(text);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test("survives cut and altered input", async () => {
  const read = (bytes) => readText(sourceOf(bytes));
  await expectSurvivesDamage(encode("Zürich 模型 😀\r\n".repeat(3), "utf-8", true), read);
  await expectSurvivesDamage(encode("Zürich 模型 😀\r\n".repeat(3), "utf-16le"), read);
});

test.each(["utf-8", "utf-16le"])("a long %s file shows its start, or its end from a whole line", async (encoding) => {
  const lines = Array.from({ length: 100_000 }, (_, index) => `模型 line ${index}\n`);
  const source = sourceOf(encode(lines.join(""), encoding, true));
  const [head, tail] = [await readText(source), await readText(source, { tail: true })];
  expect(head).toMatchObject({ truncated: true, reversible: false });
  expect(lines.join("").startsWith(head.text)).toBe(true);
  expect(lines.join("").endsWith(`\n${tail.text}`)).toBe(true);
  expect(source.fetched).toBeLessThan(600 * KiB);
});

test("terminal output loses its colours and old progress", () => {
  expect(plainOutput("\x1b[1;31mError\x1b[0m\r\n 10%\r100%\r\ndone")).toBe("Error\n100%\ndone");
});

test.each([
  ["DATA.CSV", "a,b", "csv"],
  ["model.SafeTensors", "", "safetensors"],
  ["notes", "PARENT of all", "text"],
  [".csv", "a", "text"],
  ["empty", "", "text"],
  ["pytorch_model.bin", `PK\x03\x04\0\0\0\0${"stored text ".repeat(99)}`, "zip"],
  ["weights", '\x10\0\0\0\0\0\0\0{"a":{"dtype"', "safetensors"],
  ["a.parquet.encrypted", "PARE\0\0\0\x15", "parquet"],
  ["zeros.txt", "\0".repeat(100), "binary"],
  ["numbers.bin", "\x01\0\x02\0\x03\0\x04\0", "binary"],
])("%s is told by its name, then its bytes", (path, head, format) => {
  expect(identify(path, Buffer.from(head, "latin1"), GiB)).toEqual({ format });
});

test.each([
  ["model.safetensors", "version https://git-lfs.github.com/spec/v1\noid sha256:", /Git LFS pointer/],
  ["data.csv", "\x1f\x8b\x08\0\0\0\0\0\0\x03", /not text/],
  ["model.pt", "\x80\x02\x8a\x0a\0\0\0\x01", /never unpickled/],
])("%s says why it is not what it seems", (path, head, note) => {
  expect(identify(path, Buffer.from(head, "latin1"), MiB).note).toMatch(note);
});
