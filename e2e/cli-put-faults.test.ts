import { appendFileSync } from "node:fs";
import { MiB } from "../lib/core/limits.ts";
import { seededBytes } from "../lib/core/testing/random.ts";
import { expect, test } from "./support/cli-fixtures.ts";
import { describeTree } from "./support/trees.ts";

const bodySize = (request) => Number(request.headers["content-length"] ?? 0);

test.for([
  ["answers 413", (response) => response.writeHead(413, { connection: "close" }).end("Too large")],
  ["hangs up", (response) => response.socket.resetAndDestroy()],
])("behind a proxy that %s above 1 MiB, the upload goes on in smaller requests", async ([, refuse], { tome }) => {
  const longNames = Array.from({ length: 1500 }, (_, n) => [
    `dir/${`${"深".repeat(80)}/`.repeat(3)}${n}`,
    seededBytes(n, 1500),
  ]);
  tome.writeLocal({ "dir/big": seededBytes(0, 19 * MiB), ...Object.fromEntries(longNames) });
  await tome.proxy(({ request, response }) => bodySize(request) > MiB && Boolean(refuse(response)));
  const first = await tome.json("put", tome.volume, "dir");
  expect(first.bytesTransferred).toBe(first.bytes);
  expect((await tome.json("put", tome.volume, "dir", "-f")).bytesTransferred).toBe(0);
  expect((await tome.json("put", tome.volume, "dir/big", "copy")).bytesTransferred).toBe(0);
  await tome.ok("get", tome.volume, "dir", "back");
  expect(describeTree(tome.local("back"))).toEqual(describeTree(tome.local("dir")));
});

test("a proxy that refuses every upload is named", async ({ tome }) => {
  tome.writeLocal({ a: seededBytes(0, MiB) });
  await tome.proxy(({ route, response }) => route === "POST /blocks" && Boolean(response.writeHead(413).end()));
  expect(await tome.fails("put", tome.volume, "a")).toContain("client_max_body_size");
});

test.for([
  ["SIGINT", 130],
  ["SIGKILL", null],
])("after %s the old file is whole, and running again sends the rest", async ([signal, code], { tome }) => {
  await tome.writeRemote({ model: "old" });
  // With room for one copy only, the second run must take over what the first reserved.
  await tome.api.update({ quotaMiB: 41 });
  tome.writeLocal({ model: seededBytes(0, 40 * MiB) });
  let stored = 0;
  const proxy = await tome.proxy(async ({ route, earlier, fetch }) => {
    if (route !== "POST /blocks" || stored === 2) return;
    if (earlier < 2 && (await fetch()) && ++stored === 2) put.child.kill(signal);
    return true;
  });
  const put = tome.start("put", tome.volume, "model", "-f");
  expect((await put.ended).code).toBe(code);
  expect(proxy.routes).not.toContain("POST /commits");
  expect(await tome.readRemote("model")).toBe("old");
  expect((await tome.json("put", tome.volume, "model", "-f")).bytesTransferred).toBeLessThanOrEqual(24 * MiB + 3);
});

test("Ctrl-C ends an upload that is waiting for standard input", async ({ tome }) => {
  const { routes } = await tome.proxy();
  const put = tome.start("put", tome.volume, "-", "a");
  await expect.poll(() => routes.join(), { timeout: 30_000 }).toContain("PUT /stagings/");
  put.child.kill("SIGINT");
  expect((await put.ended).code).toBe(130);
  expect(await tome.remotePaths()).toEqual([]);
});

test("lost and stalled answers are retried, and the commit applies once", async ({ tome }) => {
  tome.writeLocal({ a: "bytes" });
  tome.env.TOME_STALL_SECONDS = "2";
  await tome.proxy(async ({ route, earlier, fetch, response }) => {
    if (earlier > 0 || !["POST /blocks", "POST /commits"].includes(route)) return;
    await fetch();
    if (route === "POST /commits") response.destroy();
    return true;
  });
  expect((await tome.json("put", tome.volume, "a")).commit).toBe(1);
  expect(await tome.readRemote("a")).toBe("bytes");
});

test("blocks that turn out to be missing at the commit are sent", async ({ tome }) => {
  tome.writeLocal({ "dir/a": "bytes" });
  const { routes } = await tome.proxy(({ route, earlier, response }) => {
    if (route !== "POST /blocks/missing" || earlier > 0) return;
    return Boolean(response.writeHead(200, { "content-type": "application/json" }).end('{"missing":[]}'));
  });
  expect(await tome.json("put", tome.volume, "dir")).toEqual({ commit: 1, files: 1, bytes: 5, bytesTransferred: 5 });
  expect(routes.filter((route) => route === "POST /commits")).toHaveLength(2);
});

test("a name taken during the upload is not overwritten", async ({ tome }) => {
  tome.writeLocal({ a: "mine" });
  await tome.proxy(({ route }) => route === "POST /blocks" && tome.writeRemote({ a: "theirs" }));
  expect(await tome.fails("put", tome.volume, "a")).toContain("already exists");
  expect(await tome.readRemote("a")).toBe("theirs");
});

test("a file that changes while it is read is read again", async ({ tome }) => {
  tome.writeLocal({ log: "first" });
  await tome.proxy(({ route }) => route.startsWith("PUT /stagings/") && tome.writeLocal({ log: "second, longer" }));
  expect(await tome.json("put", tome.volume, "log")).toMatchObject({ files: 1, bytes: 14 });
  expect(await tome.readRemote("log")).toBe("second, longer");
});

test("a file that keeps changing is refused", async ({ tome }) => {
  // More blocks than are read at once, so each reading is overtaken by a change.
  tome.writeLocal({ log: Buffer.alloc(40 * MiB) });
  await tome.proxy(() => appendFileSync(tome.local("log"), "line\n"));
  expect(await tome.fails("put", tome.volume, "log")).toContain('"log" kept changing');
  expect(await tome.remotePaths()).toEqual([]);
});
