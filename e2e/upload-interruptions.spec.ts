import { randomBytes } from "node:crypto";
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { MiB } from "../lib/core/limits.ts";
import { dropFiles, writeTree } from "./support/drop.ts";
import { expect, expectAccessible } from "./support/fixtures.ts";
import { test as base, digest, textsOf } from "./support/uploads.ts";

const BLOCK = 8 * MiB + 4;

/** A local file of six blocks, and the check that it has arrived. */
const test = base.extend<{ model: { drop(): Promise<void>; rewrite(): void; expectUploaded(): Promise<void> } }>({
  model: async ({ page, scratch, volume, tray }, use) => {
    let bytes: Buffer;
    const rewrite = () => {
      bytes = randomBytes(48 * MiB);
      utimesSync(join(writeTree(scratch, { "model.bin": bytes }), "model.bin"), 1000, 1000);
    };
    rewrite();
    await use({
      rewrite,
      drop: () => dropFiles(page, [join(scratch, "model.bin")]),
      async expectUploaded() {
        await expect(tray).toContainText("Upload complete", { timeout: 60_000 });
        expect(digest(await volume.api.readFile("model.bin"))).toBe(digest(bytes));
      },
    });
  },
});

test("goes on in smaller requests behind a proxy that answers 413 above 1 MiB", async ({ relay, model, open }) => {
  relay.rule = ({ size, response, forward }) => (size > MiB ? response.writeHead(413).end("<h1>413</h1>") : forward());
  await open();
  await model.drop();
  await model.expectUploaded();
  expect(relay.blockRequests - relay.storedRequests).toBeLessThanOrEqual(12);
});

test("goes on in smaller requests behind a proxy that hangs up on large ones", async ({ relay, model, open }) => {
  relay.rule = ({ size, request, forward }) => (size > 2 * MiB ? request.socket.resetAndDestroy() : forward());
  await open();
  await model.drop();
  await model.expectUploaded();
});

test("a cut connection leaves the old file whole, and the upload retries by itself", async ({
  page,
  volume,
  relay,
  tray,
  model,
  open,
}) => {
  await volume.write({ "model.bin": "old" });
  const gate = relay.holdAfter(3);
  await open();
  await model.drop();
  await page.getByRole("button", { name: "Replace" }).click();
  await expect.poll(() => [relay.storedRequests, gate.held.length]).toEqual([3, 3]);
  relay.rule = ({ request }) => request.socket.destroy();
  for (const { request } of gate.held) request.socket.destroy();
  await expect(tray).toContainText("Reconnecting");
  expect(await textsOf(volume.api)).toEqual({ "model.bin": "old" });
  relay.passAll();
  await model.expectUploaded();
  expect(relay.storedBytes).toBe(6 * BLOCK);
});

test("a commit whose answer is lost applies once", async ({ volume, relay, tray, open, drop }) => {
  let commits = 0;
  relay.rule = ({ isCommit, forward }) => forward({ deliver: !isCommit || ++commits > 2 });
  await open();
  await drop({ "a.txt": "a" });
  await expect(tray).toContainText("Uploaded 1 file");
  expect(commits).toBe(3);
  expect((await volume.api.info()).head).toBe(1);
});

test("a refusal in the middle of a body shows its real reason", async ({
  server,
  volume,
  relay,
  tray,
  model,
  open,
}) => {
  const gate = relay.holdAfter(1);
  await open();
  await model.drop();
  await expect.poll(() => [relay.storedRequests, gate.held.length]).toEqual([1, 4]);
  await server.api.volume(volume.id).delete({ confirm: volume.id });
  // The worst case: the browser never gets to read the answer.
  relay.rule = ({ block, request, forward }) => (block ? request.socket.resetAndDestroy() : forward());
  for (const { request } of gate.held) request.socket.resetAndDestroy();
  const reason = await volume.api.info().catch((error) => error.message);
  await expect(tray.getByRole("alert")).toContainText(reason);
});

test("a refusal that only block uploads get shows, and Retry sends just the rest", async ({
  relay,
  tray,
  model,
  open,
}) => {
  const problem = JSON.stringify({ status: 507, code: "NoSpace", detail: "The disk is full." });
  relay.rule = ({ block, response, forward }) =>
    block > 2 ? response.writeHead(507, { "content-type": "application/problem+json" }).end(problem) : forward();
  await open();
  await model.drop();
  await expect(tray.getByRole("alert")).toContainText("The disk is full.");
  relay.passAll();
  await tray.getByRole("button", { name: "Retry" }).click();
  await model.expectUploaded();
  expect(relay.storedBytes).toBe(6 * BLOCK);
});

test("a lapsed sign-in pauses the upload, which goes on after signing in", async ({
  page,
  server,
  relay,
  tray,
  model,
  open,
}) => {
  const gate = relay.holdAfter(1);
  await open();
  await model.drop();
  await expect.poll(() => [relay.storedRequests, gate.held.length]).toEqual([1, 4]);
  await page.request.delete("/api/v1/session", { headers: { origin: server.url } });
  gate.release();
  await expect(tray).toContainText("Waiting for you to sign in");
  await page.getByRole("dialog", { name: "Sign in again" }).getByLabel("Token").fill(server.token);
  await page.keyboard.press("Enter");
  await model.expectUploaded();
});

test("pause stops the sending, and resume goes on from there", async ({ page, relay, tray, model, open }) => {
  const gate = relay.holdAfter(2);
  await open();
  await model.drop();
  await expect.poll(() => [relay.storedRequests, gate.held.length]).toEqual([2, 4]);
  await expect(tray).toContainText(/\d+% · .*\/s · .* left/);
  await tray.getByRole("button", { name: "Pause" }).press("Enter");
  await expect(tray).toContainText("Paused · 16.0 MiB of 48.0 MiB");
  relay.passAll();
  await expectAccessible(page);
  expect(relay.blockRequests).toBe(6);
  await page.keyboard.press("Enter");
  await model.expectUploaded();
  expect(relay.storedBytes).toBe(6 * BLOCK);
});

test("cancel leaves the volume as it was and frees the quota", async ({ volume, relay, tray, model, open }) => {
  await volume.api.update({ quotaMiB: 48 });
  relay.holdAfter(1);
  await open();
  await model.drop();
  await expect.poll(() => relay.storedRequests).toBe(1);
  await expect(volume.write({ "a.txt": "a" })).rejects.toMatchObject({ code: "QuotaExceeded" });
  await tray.getByRole("button", { name: "Cancel" }).click();
  await expect(tray).toContainText("Upload cancelled");
  await expect(() => volume.write({ "a.txt": "a" })).toPass();
  expect(await textsOf(volume.api)).toEqual({ "a.txt": "a" });
});

for (const changed of [false, true]) {
  const outcome = changed
    ? "a file that only looks the same is sent whole"
    : "the same drop sends only what is missing";
  test(`leaving warns, and after a reload ${outcome}`, async ({ page, volume, relay, tray, model, open }) => {
    await volume.api.update({ quotaMiB: 48 });
    relay.holdAfter(4);
    await open();
    await model.drop();
    await expect.poll(() => [relay.storedRequests, relay.blockRequests]).toEqual([4, 6]);
    await expect.poll(() => page.evaluate(countNotes)).toBe(4);
    // A browser warns only on a page that has been touched.
    await tray.getByRole("heading").click();
    const warning = page.waitForEvent("dialog").then((dialog) => dialog.accept().then(() => dialog.type()));
    await open();
    expect(await warning).toBe("beforeunload");

    if (changed) model.rewrite();
    relay.passAll();
    relay.storedBytes = 0;
    await model.drop();
    await model.expectUploaded();
    // Two blocks were missing, and one is the sample.
    expect(relay.storedBytes).toBe((changed ? 6 : 3) * BLOCK);
    await expect.poll(() => page.evaluate(countNotes)).toBe(0);
  });
}

function countNotes() {
  return new Promise((resolve) => {
    const opening = indexedDB.open("tome-uploads");
    opening.onsuccess = () => {
      const counting = opening.result.transaction("notes").objectStore("notes").count();
      counting.onsuccess = () => resolve(counting.result);
    };
  });
}

test("a slow upload that keeps moving is never cut off, and a stalled one is tried again", async ({
  page,
  scratch,
  relay,
  tray,
  open,
}) => {
  await page.clock.install();
  await open();
  const network = await page.context().newCDPSession(page);
  const throttle = (uploadThroughput: number) =>
    network.send("Network.emulateNetworkConditions", {
      offline: false,
      latency: 0,
      downloadThroughput: -1,
      uploadThroughput,
    });
  await network.send("Network.enable");
  await throttle(MiB / 8);
  await dropFiles(page, [join(writeTree(scratch, { "slow.bin": randomBytes(8 * MiB) }), "slow.bin")]);
  const status = tray.getByText(/ of 8.0 MiB/);
  for (let step = 0; step < 8; step++) {
    // Twice, since the first change may show bytes that moved before the clock did.
    for (let change = 0; change < 2; change++) await expect(status).not.toHaveText(await status.innerText());
    await page.clock.fastForward("00:20");
  }
  expect(relay.blockRequests).toBe(1);
  await tray.getByRole("button", { name: "Cancel" }).click();

  await throttle(-1);
  const gate = relay.holdAfter(0);
  await dropFiles(page, [join(writeTree(scratch, { "stalled.txt": "x" }), "stalled.txt")]);
  await expect.poll(() => gate.held.length).toBe(1);
  await expect(tray).toContainText("1 B of 1 B");
  relay.passAll();
  await page.clock.fastForward("01:01");
  await expect(tray).toContainText("Upload complete");
});
