import { expect, onTestFinished, test, vi } from "vitest";
import { collect } from "../core/collections.ts";
import { MINUTE } from "../core/time.ts";
import { expectRefusal, newTestVolume } from "../engine/testing/test-engine.ts";
import { startTestServer } from "./testing/test-server.ts";

test("a server collects expired history and lapsed volumes by itself", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const { engine, close } = await startTestServer();
  onTestFinished(close);
  const volume = await newTestVolume(engine, { retentionDays: 0 });
  const ephemeral = await newTestVolume(engine, { ephemeral: true });
  await ephemeral.write("a", "abandoned");
  await volume.write("a", "old");
  await volume.write("a", "newer");
  const packSizes = async ({ id }) => (await collect(engine.packs.list(id))).map((pack) => pack.size).sort();
  expect([await packSizes(volume), await packSizes(ephemeral)]).toEqual([[3, 5], [9]]);

  vi.advanceTimersByTime(10 * MINUTE);
  await expect.poll(() => packSizes(volume), { timeout: MINUTE }).toEqual([5]);
  await expect.poll(() => packSizes(ephemeral), { timeout: MINUTE }).toEqual([]);
  await expectRefusal(volume.read("a", 1), "CommitExpired");
});
