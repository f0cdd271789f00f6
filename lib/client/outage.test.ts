import { expect, onTestFinished, test, vi } from "vitest";
import { UnavailableError } from "../core/errors.ts";
import { SECOND } from "../core/time.ts";
import { Connection } from "./connection.ts";

/** The outcome of a request to a server that refuses it for so many seconds, on a clock that runs by itself. */
async function outcomeOf(seconds: number, refusal: UnavailableError, retries?: number) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const backAt = performance.now() + seconds * SECOND;
  async function transport() {
    if (performance.now() < backAt) throw refusal;
    return { status: 204, header: () => undefined, body: (async function* () {})() };
  }
  const outcome = new Connection({ url: "", transport, retries }).json("POST", "/gc").then(
    () => "served",
    (error) => error.code,
  );
  await vi.runAllTimersAsync();
  return outcome;
}

const waitingForStore = new UnavailableError("The database is not available.", { retryAfterSeconds: 1 });

test("a server that asks for patience gets two minutes of it", async () => {
  expect(await outcomeOf(110, waitingForStore)).toBe("served");
  expect(await outcomeOf(200, waitingForStore)).toBe("Unavailable");
});

test("a server that does not answer, and a caller that chose its retries, get only those", async () => {
  expect(await outcomeOf(30, new UnavailableError("The connection failed."))).toBe("Unavailable");
  expect(await outcomeOf(30, waitingForStore, 3)).toBe("Unavailable");
});
