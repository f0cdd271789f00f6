import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { describe, vi } from "vitest";
import { MiB } from "../../core/limits.ts";
import { seededBytes } from "../../core/testing/random.ts";
import { sleep } from "../../core/time.ts";
import { expect, test } from "./testing/mount-test.ts";

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

async function backgroundMount(bench, files = {}) {
  await bench.write(files);
  const mount = await bench.mount("m", { backgroundCommits: true });
  let rounds = 0;
  /** Waits until background commits have seen all that was done so far. */
  async function passes(count = 2) {
    for (const last = rounds + count; rounds < last; ) {
      mount.write({ [`round-${++rounds}`]: "" });
      await until(() => bench.read(`round-${rounds}`));
    }
  }
  const paths = async () => (await bench.paths()).filter((path) => !path.startsWith("round-"));
  return { mount, passes, paths };
}

/** Adds to a file piece by piece, closing it in between. It has its own process, so this one's pauses do not stop it. */
function keepAppending(path) {
  const script = 'while printf "more " >> "$0"; do sleep 0.1; done';
  const writer = spawn("sh", ["-c", script, path], { stdio: "ignore" });
  return () => writer.kill() && once(writer, "exit");
}

describe.concurrent("in the background", () => {
  test("changes arrive from quiet directories too, and no commit is made without one", async ({ bench }) => {
    const { mount, passes, paths } = await backgroundMount(bench, { "a/b/file": "old", "a/b/gone": "", "c/link": "" });
    fs.rmSync(mount.at("c/link"));
    fs.linkSync(mount.at("a/b/file"), mount.at("c/link"));
    await passes();
    fs.writeFileSync(mount.at("a/b/file"), "new");
    fs.rmSync(mount.at("a/b/gone"));
    await until(async () => expect(await paths()).toEqual(["a", "a/b", "a/b/file", "c", "c/link"]));
    await until(async () => expect(await bench.read("c/link")).toBe("new"));

    const idle = await bench.mount("idle", { backgroundCommits: true });
    const open = fs.openSync(idle.at("a/b/file"), "a");
    const head = await bench.head();
    await passes();
    expect(await bench.head()).toBe(head + 2);
    fs.closeSync(open);
  });

  test("the last checkpoint's removal waits until the next one is closed", async ({ bench }) => {
    const { mount, passes, paths } = await backgroundMount(bench, { "step-1/weights": "good" });
    fs.rmSync(mount.at("step-1"), { recursive: true });
    const next = fs.openSync(mount.at("step-2"), "w");
    fs.writeSync(next, "half");
    await passes();
    expect(await bench.read("step-1/weights")).toBe("good");
    fs.writeSync(next, " and half");
    fs.closeSync(next);
    await until(async () => expect(await paths()).toEqual(["step-2"]));
    expect(await bench.read("step-2")).toBe("half and half");
  });

  test("so it does while the next one grows piece by piece", async ({ bench }) => {
    const { mount, passes, paths } = await backgroundMount(bench, { "step-1": "good" });
    mount.write({ "step-2.tmp": "" });
    const stop = keepAppending(mount.at("step-2.tmp"));
    fs.rmSync(mount.at("step-1"));
    await passes().finally(stop);
    expect(await bench.read("step-1")).toBe("good");
    fs.renameSync(mount.at("step-2.tmp"), mount.at("step-2"));
    await until(async () => expect(await paths()).toEqual(["step-2"]));
  });

  test("a checkpoint that is being overwritten stays whole in the volume", async ({ bench }) => {
    const { mount, passes } = await backgroundMount(bench, { open: "good", pieces: "good" });
    const open = fs.openSync(mount.at("open"), "w");
    fs.writeSync(open, "half of a longer one");
    mount.write({ pieces: "" });
    await passes().finally(keepAppending(mount.at("pieces")));
    expect([await bench.read("open"), await bench.read("pieces")]).toEqual(["good", "good"]);
    fs.closeSync(open);
    await until(async () => expect(await bench.read("open")).toBe("half of a longer one"));
    await until(async () => expect(await bench.read("pieces")).toBe(mount.read("pieces")));
  });

  test("an open log keeps arriving, and does not hold up the removal of later checkpoints", async ({ bench }) => {
    const { mount, passes, paths } = await backgroundMount(bench);
    const log = fs.openSync(mount.at("train.log"), "w");
    const timer = setInterval(() => fs.writeSync(log, "loss\n"), 5);
    try {
      await passes(1);
      const { length } = await bench.read("train.log");
      mount.write({ "step-1": "" });
      await until(() => bench.read("step-1"));
      fs.rmSync(mount.at("step-1"));
      await until(async () => expect(await paths()).toEqual(["train.log"]));
      expect((await bench.read("train.log")).length).toBeGreaterThan(length);
    } finally {
      clearInterval(timer);
      fs.closeSync(log);
    }
  });

  test.for(["live", "ending"])(
    "a mount that is slowly removed while %s takes nothing with it",
    async (state, { bench }) => {
      const { mount } = await backgroundMount(bench);
      const names = Array.from({ length: 2000 }, (_, index) => `file-${index}`);
      mount.write(Object.fromEntries(names.map((name) => [name, ""])));
      await mount.commit();
      const closing = state === "ending" && mount.close().catch((error) => mount.warnings.push(error));
      for (const name of names) {
        fs.rmSync(mount.at(name));
        if (name.endsWith("00")) await sleep(300);
      }
      fs.rmdirSync(mount.path);
      await closing;
      await until(() => expect(mount.warnings).toMatchObject([{ code: "PathNotFound" }]));
      expect(await bench.volume.info()).toMatchObject({ fileCount: names.length });
    },
  );

  test("a full quota is reported once, and the files arrive when there is room", async ({ bench }) => {
    await bench.api.update({ quotaMiB: 1 });
    const { mount, paths } = await backgroundMount(bench);
    mount.write({ big: seededBytes(0, 2 * MiB) });
    await until(async () => expect((await mount.status()).error).toContain("quota"));
    await bench.api.update({ quotaMiB: 3 });
    await until(async () => expect(await mount.status()).toMatchObject({ error: null, changes: [] }));
    expect([await paths(), mount.warnings]).toMatchObject([["big"], [{ code: "QuotaExceeded" }]]);
  });
});
