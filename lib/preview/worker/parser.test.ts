import { afterEach, expect, test, vi } from "vitest";
import { PreconditionFailedError } from "../../core/errors.ts";
import { Parser } from "./parser.ts";
import { serveParser } from "./serve.ts";

const FILE = { path: "a", size: 1000 };
const methods = (open) => ({
  length: async (end) => (await open(FILE).read(0, end)).length,
  hang: () => new Promise(() => {}),
});

function parserWith(read) {
  const stop = vi.fn();
  const start = (receive) => {
    const serve = serveParser(methods, (message) => queueMicrotask(() => receive(message)));
    return { send: (message) => queueMicrotask(() => serve(message)), stop };
  };
  return { stop, parser: new Parser({ start, read, limits: { parseTime: 1000, readBytes: 100 } }) };
}

const threeBytes = async (_file, { start, end }) => new Uint8Array(Math.min(3, end - start));

afterEach(() => vi.useRealTimers());

test("a range that is answered in parts arrives whole", async () => {
  expect(await parserWith(threeBytes).parser.call("length", 10)).toBe(10);
});

test("a parser that takes too long is stopped, and the next call gets a new one", async () => {
  vi.useFakeTimers();
  const { parser, stop } = parserWith(threeBytes);
  const refused = expect(parser.call("hang")).rejects.toThrow(/too large to preview: reading it took more than 1 s/);
  await vi.advanceTimersByTimeAsync(1000);
  await refused;
  expect(stop).toHaveBeenCalledOnce();
  expect(await parser.call("length", 2)).toBe(2);
});

test("waiting for the network does not count as time", async () => {
  vi.useFakeTimers();
  const { parser } = parserWith(() => new Promise((resolve) => setTimeout(resolve, 5000, new Uint8Array(2))));
  const length = parser.call("length", 2);
  await vi.advanceTimersByTimeAsync(5000);
  expect(await length).toBe(2);
});

test("a parser that reads too much is stopped before the bytes move", async () => {
  const read = vi.fn();
  await expect(parserWith(read).parser.call("length", 101)).rejects.toThrow(/would transfer more than 100 B/);
  expect(read).not.toHaveBeenCalled();
});

test("the server's refusal reaches the caller as itself", async () => {
  const { parser } = parserWith(() => Promise.reject(new PreconditionFailedError("Changed.")));
  await expect(parser.call("length", 1)).rejects.toBeInstanceOf(PreconditionFailedError);
});
