import { readdirSync, readFileSync } from "node:fs";
import { MiB } from "../lib/core/limits.ts";
import { seededBytes } from "../lib/core/testing/random.ts";
import { expect, test } from "./support/cli-fixtures.ts";
import { answerHalf } from "./support/proxy.ts";
import { describeTree } from "./support/trees.ts";

const READ = "POST /blocks/read";
const visible = (directory) => readdirSync(directory).filter((name) => !name.startsWith(".tome-"));

const FAULTS = {
  "is cut": (exchange) => answerHalf(exchange, "cut"),
  stalls: (exchange) => answerHalf(exchange, "stall"),
  "ends early as if whole": async ({ fetch, response }) => Boolean(response.end((await fetch()).body.subarray(1))),
};

test.for(Object.keys(FAULTS))("an answer that %s is retried; else there is no short file", async (fault, { tome }) => {
  const bytes = seededBytes(0, MiB);
  await tome.writeRemote({ a: bytes });
  Object.assign(tome.env, { TOME_STALL_SECONDS: "2", TOME_RETRIES: "1" });
  await tome.proxy((exchange) => exchange.route === READ && exchange.earlier < 3 && FAULTS[fault](exchange));
  await tome.fails("get", tome.volume, "a");
  expect(visible(tome.cwd)).toEqual([]);
  expect((await tome.json("get", tome.volume, "a")).bytesTransferred).toBe(MiB);
  expect(readFileSync(tome.local("a")).equals(bytes)).toBe(true);
  expect(readdirSync(tome.cwd)).toEqual(["a"]);
});

test("bytes altered on the way are refused, and the old file stays", async ({ tome }) => {
  await tome.writeRemote({ a: "right" });
  tome.writeLocal({ a: "old" });
  await tome.proxy(({ route, response }) => route === READ && Boolean(response.end("wrong")));
  expect(await tome.fails("get", tome.volume, "a", "-f")).toContain('"a" are damaged');
  expect(await tome.run("get", tome.volume, "a", "-")).toMatchObject({ code: 1, stdout: "" });
  expect(tome.readLocal("a")).toBe("old");
});

/** Signals a download once it has asked for more blocks than it holds at once, so some are on disk. */
async function interruptGet(tome, signal, ...args) {
  let signalled = false;
  await tome.proxy(({ route, earlier }) => {
    if (route !== READ || earlier < 5 || signalled) return;
    signalled = get.child.kill(signal);
    return true;
  });
  const get = tome.start("get", tome.volume, ...args);
  return get.ended;
}

test.for([
  ["SIGINT", 130],
  ["SIGKILL", null],
])("after %s a large file is resumed", async ([signal, code], { tome }) => {
  const bytes = seededBytes(0, 56 * MiB);
  await tome.writeRemote({ model: bytes });
  expect((await interruptGet(tome, signal, "model")).code).toBe(code);
  expect(visible(tome.cwd)).toEqual([]);
  expect((await tome.json("get", tome.volume, "model")).bytesTransferred).toBeLessThanOrEqual(40 * MiB);
  expect(readFileSync(tome.local("model")).equals(bytes)).toBe(true);
  expect(readdirSync(tome.cwd)).toEqual(["model"]);
});

test("a new directory appears only when whole, and its resume follows what changed since", async ({ tome }) => {
  tome.writeLocal({
    "src/a-gone/x": "1",
    "src/b-edited": "before",
    "src/c-kind": "file",
    "src/model": seededBytes(0, 56 * MiB),
  });
  await tome.ok("put", tome.volume, "src", "dir");
  await interruptGet(tome, "SIGKILL", "dir", "out/dir");
  expect(visible(tome.local("out"))).toEqual([]);

  await tome.ok("rm", tome.volume, "dir/a-gone", "dir/c-kind", "-r");
  await tome.writeRemote({ "dir/b-edited": "now", "dir/c-kind/x": "directory" });
  expect((await tome.json("get", tome.volume, "dir", "out/dir")).bytesTransferred).toBeLessThan(50 * MiB);
  await tome.ok("get", tome.volume, "dir", "fresh");
  expect(describeTree(tome.local("out/dir"))).toEqual(describeTree(tome.local("fresh")));
  expect(readdirSync(tome.local("out"))).toEqual(["dir"]);
});

test("a download sees one commit throughout", async ({ tome }) => {
  await tome.writeRemote({ "dir/a": "old" });
  await tome.proxy(({ route }) => route === "GET /entries" && tome.writeRemote({ "dir/a": "new", "dir/b": "new" }));
  expect((await tome.json("get", tome.volume, "dir")).commit).toBe(1);
  expect([readdirSync(tome.local("dir")), tome.readLocal("dir/a")]).toEqual([["a"], "old"]);
});

test("a file that appears during the download is not overwritten", async ({ tome }) => {
  await tome.writeRemote({ a: "theirs" });
  await tome.proxy(({ route }) => route === READ && tome.writeLocal({ a: "mine" }));
  expect(await tome.fails("get", tome.volume, "a")).toContain("already exists and differs");
  expect([readdirSync(tome.cwd), tome.readLocal("a")]).toEqual([["a"], "mine"]);
});

test.for(["dir", "dir/model"])("several downloads of %s to one place all succeed", async (remote, { tome }) => {
  await tome.writeRemote({ "dir/model": "weights" });
  // None gets its bytes before all have begun.
  const { routes } = await tome.proxy(({ route }) => {
    const begun = () => routes.filter((seen) => seen === READ).length;
    return route === READ && expect.poll(begun, { timeout: 30_000 }).toBe(3);
  });
  await Promise.all([1, 2, 3].map(() => tome.ok("get", tome.volume, remote, "out")));
  expect(tome.readLocal(remote === "dir" ? "out/model" : "out")).toBe("weights");
  expect(readdirSync(tome.cwd)).toEqual(["out"]);
});

test.for(["dir/../escaped", "elsewhere/escaped", "dir/link/escaped"])(
  "a listing with %s is refused",
  async (path, { tome }) => {
    await tome.api.commit({
      operations: [
        { op: "symlink", path: "dir/link", target: tome.cwd },
        { op: "put", path: "dir/z", blocks: [] },
      ],
    });
    await tome.proxy(async ({ route, fetch, response }) => {
      if (route !== "GET /entries") return;
      const listing = (await fetch()).body.toString().replace("dir/z", path);
      return Boolean(response.writeHead(200, { "content-type": "application/json" }).end(listing));
    });
    expect(await tome.fails("get", tome.volume, "dir")).toContain("outside the download");
    expect(visible(tome.cwd)).toEqual([]);
  },
);
