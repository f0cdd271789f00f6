import fc from "fast-check";
import { expect, test } from "vitest";
import { compareTexts, partsOf } from "./compare-texts.ts";

const utf8 = (text) => Buffer.from(text);
const BEFORE = "name;prix\nthé;1,5\ncafé crème;2\n";
const AFTER = "name;prix\nthé;1,75\ncafé crème;2\n";

test.each([
  ["UTF-8", utf8],
  ["a byte-order mark", (text) => utf8(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
  ["CRLF", (text) => utf8(text.replaceAll("\n", "\r\n"))],
  ["CR", (text) => utf8(text.replaceAll("\n", "\r"))],
])("the same lines change in a file saved with %s, on one side or both", (name, save) => {
  const plain = compareTexts(utf8(BEFORE), utf8(AFTER));
  expect(plain.lines.map(({ kind, text }) => `${kind} ${text}`)).toEqual([
    "same name;prix",
    "removed thé;1,5",
    "added thé;1,75",
    "same café crème;2",
  ]);
  expect(compareTexts(save(BEFORE), save(AFTER))).toEqual(plain);
  const converted = compareTexts(utf8(BEFORE), save(AFTER));
  expect(converted.lines).toEqual(plain.lines);
  expect(converted.remarks.length > 0).toBe(name !== "UTF-8");
});

test("a change that lines cannot show is named", () => {
  expect(compareTexts(utf8("a\nb\n"), utf8("a\r\nb")).remarks).toEqual([
    "The text is the same.",
    "Line ends went from LF to CRLF.",
    "The final line end was removed.",
  ]);
  expect(compareTexts(utf8("a\n"), Uint8Array.of(0, 1, 2, 255)).remarks).toEqual([expect.stringMatching(/not text/)]);
});

test("every line has its number in each version, and gaps count the lines left out", () => {
  const texts = fc.array(fc.constantFrom("a", "a", "a", "a", "b c", "b d", "", "+e", "\\ f"), { size: "medium" });
  fc.assert(
    fc.property(texts, texts, (before, after) => {
      const [left, right] = [before, after].map((lines) => utf8(lines.map((line) => `${line}\n`).join("")));
      let next = 1;
      for (const line of compareTexts(left, right).lines) {
        if (line.kind === "gap") next += Number.parseInt(line.text, 10);
        else
          expect(
            partsOf(line)
              .map(({ text }) => text)
              .join(""),
          ).toBe(line.text);
        if (line.before) expect([line.before, line.text]).toEqual([next, before[next++ - 1]]);
        if (line.after) expect(line.text).toBe(after[line.after - 1]);
      }
    }),
    { seed: 1 },
  );
});
