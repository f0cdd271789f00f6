import { once } from "node:events";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { collect } from "../../core/collections.ts";
import { inOrder, replayable } from "./pipeline.ts";

const NUMBERS = Array.from({ length: 20 }, (_, n) => n);

test("results come in order, whichever work ends first", async () => {
  const work = async (n) => {
    for (let turn = 0; turn < (n * 7) % 5; turn++) await setImmediate();
    return n;
  };
  expect(await collect(inOrder(NUMBERS, work))).toEqual(NUMBERS);
});

test("one failure stops the work before it, which has ended when the error arrives", async () => {
  let running = 0;
  const work = async (n, signal) => {
    if (n === 2) throw new Error("third");
    running++;
    if (!signal.aborted) await once(signal, "abort");
    await setImmediate();
    running--;
    throw signal.reason;
  };
  await expect(collect(inOrder(NUMBERS, work))).rejects.toThrow("third");
  expect(running).toBe(0);
});

test.for([
  [20, 1],
  [19, 2],
])("with room for %i of 20 items, pages are made %i times", async ([room, times]) => {
  let made = 0;
  const pages = replayable(async function* () {
    made++;
    yield* [NUMBERS.slice(0, 10), NUMBERS.slice(10)];
  }, room);
  expect([(await collect(pages())).flat(), (await collect(pages())).flat(), made]).toEqual([NUMBERS, NUMBERS, times]);
});
