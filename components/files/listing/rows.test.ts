import { expect, test } from "vitest";
import { Rows } from "./rows.ts";

const loaded = (places: Record<number, string>) =>
  Object.entries(places).map(([place, path]) => [Number(place), { path }]);

test("leaving rows close their gaps, also around rows that are not loaded", () => {
  const rows = new Rows(1000, loaded({ 500: "x", 501: "y", 0: "a", 1: "b", 2: "c" }), [
    new Map([
      ["x", null],
      ["a", null],
      ["b", null],
    ]),
  ]);
  expect(rows.count).toBe(997);
  expect([rows.at(0)?.path, rows.at(1), rows.at(498)?.path]).toEqual(["c", undefined, "y"]);
  expect([rows.indexOf("y"), rows.indexOf("x")]).toEqual([498, undefined]);
  expect(rows.range(0, 1)).toBeUndefined();
});

test("pending changes apply one after another", () => {
  const changes = [new Map([["a", "b2"]]), new Map([["b2", "c"]]), new Map([["b", null]])];
  expect(new Rows(2, loaded({ 0: "a", 1: "b" }), changes).range(0, 0)).toEqual([{ path: "c" }]);
});
