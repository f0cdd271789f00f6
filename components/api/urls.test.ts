import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAddress, parseFileView, returnAddress, urls } from "./urls.ts";

const volume = { id: "vo-1", name: "runs", environment: "main" };
const text = fc.string({
  unit: fc.oneof(fc.constantFrom(..."%#?&+ .\\20e"), fc.string({ unit: "binary", maxLength: 1 })),
});
const name = text.filter((each) => !/^\.{0,2}$|[/\0]/.test(each));

test("any path and search come back from a browser's parsing of their address", () => {
  fc.assert(
    fc.property(fc.array(name, { maxLength: 4 }), text, (names, search) => {
      const url = new URL(urls.files(volume, names.join("/"), { search, at: 0 }), "http://host");
      expect(parseAddress(url.pathname)).toEqual({
        environment: "main",
        volume: "runs",
        tab: "files",
        path: names.join("/"),
      });
      expect(parseFileView(url.searchParams)).toEqual({ search: search || undefined, at: 0 });
    }),
    { seed: 1 },
  );
});

test("signing in returns only to a page of the dashboard", () => {
  expect(returnAddress("/volumes/main/a/files/a%2520b?at=3")).toBe("/volumes/main/a/files/a%2520b?at=3");
  for (const next of [
    null,
    "",
    "//host",
    "/\\host",
    "/\t/host",
    "/.//host",
    "https://host",
    "javascript:1",
    "/login",
    "/api/v1/session",
  ]) {
    expect(returnAddress(next), String(next)).toBe("/");
  }
});
