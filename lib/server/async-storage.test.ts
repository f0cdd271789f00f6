import { AsyncLocalStorage } from "node:async_hooks";
import { expect, onTestFinished, test, vi } from "vitest";
import { MINUTE } from "../core/time.ts";
import { withAsyncStorage } from "./async-storage.ts";

test("a storage is disabled only when no work has it, and serves the next work again", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const storage = new AsyncLocalStorage();
  const disable = vi.spyOn(storage, "disable");
  const seen = [];
  const page = (name: string, milliseconds: number) =>
    withAsyncStorage(() =>
      storage.run(name, async () => {
        await new Promise((resolve) => setTimeout(resolve, milliseconds));
        seen.push(storage.getStore());
      }),
    );

  void Promise.all([page("quick", 1), page("slow", 2 * MINUTE)]);
  await vi.advanceTimersByTimeAsync(MINUTE);
  expect(disable).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(2 * MINUTE);
  expect(disable).toHaveBeenCalledOnce();
  void page("later", 1);
  await vi.advanceTimersByTimeAsync(MINUTE);
  expect(seen).toEqual(["quick", "slow", "later"]);
});
