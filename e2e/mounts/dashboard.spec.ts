import { spawn } from "node:child_process";
import { once } from "node:events";
import { hostname } from "node:os";
import { text } from "node:stream/consumers";
import { link, names, pathsIn, textOf } from "../support/dashboard.ts";
import { expect, test } from "../support/fixtures.ts";
import { TOME_BIN } from "../support/server.ts";

/** A Python job that knows nothing of Tome. It keeps two checkpoints and a log, and saves once more on SIGTERM. */
const TRAINING = `
import os, signal, sys, time

stopping = False
def stop(*_):
    global stopping
    stopping = True
signal.signal(signal.SIGTERM, stop)

step = 0
with open("/runs/train.log", "a", buffering=1) as log:
    while not stopping:
        time.sleep(1)
        step += 1
        with open("/runs/next.tmp", "w") as checkpoint:
            checkpoint.write(f"step {step}\\n" * 1000)
        os.rename("/runs/next.tmp", f"/runs/step-{step}.pt")
        if step > 2:
            os.remove(f"/runs/step-{step - 2}.pt")
        print("saved", step, file=log)
print(step)
sys.exit(143)
`;

const PATIENTLY = { timeout: 60_000 };

test.skip(process.platform !== "linux", "Sandboxes need Linux");

test("a training loop's checkpoints and its mount show while it runs, and the last survives SIGTERM", async ({
  page,
  server,
  volume,
}) => {
  test.slow();
  const settings = await page.context().newPage();
  await settings.goto(`/volumes/main/${volume.name}/settings`);
  await expect(settings.getByText("It is not mounted anywhere.")).toBeVisible();
  await page.bringToFront();
  await page.goto(volume.href());

  const args = [TOME_BIN, "run", "--volume", `${volume.name}:/runs`, "--", "python3", "-c", TRAINING];
  const job = spawn(process.execPath, args, { env: { ...process.env, ...server.env } });
  const ended = Promise.all([once(job, "close"), text(job.stdout), text(job.stderr)]);
  try {
    const newest = names(page)
      .filter({ hasText: /^step-/ })
      .last();
    await expect(newest).toBeVisible(PATIENTLY);
    await expect(newest).not.toHaveText(await newest.innerText(), PATIENTLY);
    await expect(settings.getByText(`${hostname()}:/runs`)).toBeVisible(PATIENTLY);
  } finally {
    job.kill("SIGTERM");
  }

  const [[code], printed, stderr] = await ended;
  expect({ code, stderr }).toEqual({ code: 143, stderr: "" });
  const last = Number(printed);
  expect(await pathsIn(volume.api)).toEqual([`step-${last - 1}.pt`, `step-${last}.pt`, "train.log"].sort());
  expect(await textOf(volume.api, `step-${last}.pt`)).toBe(`step ${last}\n`.repeat(1000));
  expect(await textOf(volume.api, "train.log")).toContain(`saved ${last}\n`);
  await expect(link(page, `step-${last}.pt`)).toBeVisible(PATIENTLY);
  await expect(settings.getByText("It is not mounted anywhere.")).toBeVisible(PATIENTLY);
});
