import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compileExpression } from "./expression.ts";

const CASES = join(process.env.TOME_SAMPLES ?? "", "jmespath", "tests");

// docs/custom-routes.md lists this difference.
const DIALECT = { "'\\\\'": "\\" };

test.skipIf(!process.env.TOME_SAMPLES || !existsSync(CASES))("the JMESPath compliance cases in TOME_SAMPLES", () => {
  const suites = readdirSync(CASES).flatMap((file) => JSON.parse(readFileSync(join(CASES, file), "utf8")));
  expect(suites.length).toBeGreaterThan(50);
  for (const { given, cases } of suites) {
    for (const { expression, result, error } of cases) {
      const evaluate = () => JSON.parse(JSON.stringify(compileExpression(expression)(given)));
      if (error) expect(evaluate, expression).toThrow(expect.objectContaining({ code: "InvalidArgument" }));
      else expect(evaluate(), expression).toEqual(Object.hasOwn(DIALECT, expression) ? DIALECT[expression] : result);
    }
  }
});

test.each([
  ["headers.X-Request-Id", 10, 'double quotes: "X-Request-Id"'],
  ["body..name", 6, undefined],
  ["body.items[", 12, undefined],
  ["body.name == 'open", 14, undefined],
  ["body[?size > 10]", 14, "backticks"],
  ["body[?name = 'a']", 12, '"=="'],
  ["a | lenght(b)", 5, undefined],
  ["join(a)", 1, undefined],
  ["`{oops}`", 1, "JSON"],
  ["", 1, undefined],
])("%s is refused at position %i", (expression, position, hint) => {
  const facts = { code: "InvalidArgument", field: "path", expression, position };
  const error = expect.objectContaining({ ...facts, ...(hint && { hint: expect.stringContaining(hint) }) });
  expect(() => compileExpression(expression, "path")).toThrow(error);
});

test.each([
  ["a + b * `2`", 5],
  ["b - a", 1],
  ["let $x = a in [$x, $.b]", [1, 2]],
  ["split(upper(text), '-')", ["A", "B"]],
  ["a < b ? 'less' : 'more'", "less"],
  ["text[:1]", "a"],
  ["'2026-01-02' > '2026-01-01'", true],
  ["text > a", null],
  ["[constructor, __proto__, text.length]", [null, null, null]],
])("%s gives %j", (expression, result) => {
  expect(compileExpression(expression)({ a: 1, b: 2, text: "a-b" })).toEqual(result);
});

test("an expression that is too long is refused before it is parsed", () => {
  expect(() => compileExpression("(".repeat(100_000))).toThrow(expect.objectContaining({ code: "LimitExceeded" }));
});
