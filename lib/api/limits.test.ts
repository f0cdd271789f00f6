import { expect, test } from "vitest";
import { frameHeader } from "../core/frames.ts";
import { LIMITS } from "../core/limits.ts";
import { sha256 } from "../core/testing/random.ts";
import { expectProblem, serverForFile } from "./testing/api-bench.ts";

const bench = serverForFile();
const tooMany = (item) => Array(LIMITS.batchItems + 1).fill(item);
const frames = (size, count) =>
  Buffer.concat(Array(count).fill(Buffer.concat([frameHeader(size), Buffer.alloc(size)])));
const blocks = (volume, body) => volume.fetch("/blocks", { method: "POST", body, duplex: "half" });
const patch = (volume, body) => volume.fetch("", { method: "PATCH", body: JSON.stringify(body) });
const unsized = (bytes) => new Blob([bytes]).stream();
const block = { hash: sha256("x"), size: 1 };

async function fillLeases(volume, table, columns) {
  const { db } = bench.server.engine;
  const { key } = await db.read.selectFrom("volumes").select("key").where("id", "=", volume.id).executeTakeFirst();
  const lease = { volume: key, owner: "x", createdAt: 0, expiresAt: Date.now() + 3_600_000, ...columns };
  const rows = Array.from({ length: LIMITS.volumeLeases }, (_, n) => ({ ...lease, id: `lease-${n}` }));
  await db.write(volume.id, (tx) => db.dialect.insertMany(tx, table, rows));
}

const PAST_A_LIMIT = {
  "a JSON body": (volume) => volume.post("/commits", "x".repeat(LIMITS.jsonBodyBytes)),
  "a JSON body of unstated length": (volume) =>
    volume.fetch("/commits", { method: "POST", body: unsized(Buffer.alloc(LIMITS.jsonBodyBytes + 1)), duplex: "half" }),
  "operations in a commit": (volume) => volume.post("/commits", { operations: tooMany({ op: "mkdir", path: "a" }) }),
  "blocks in a file": (volume) =>
    volume.post("/commits", {
      operations: [{ op: "put", path: "a", blocks: Array(LIMITS.fileBlocks + 1).fill(block) }],
    }),
  "paths in a lookup": (volume) => volume.post("/entries/lookup", { paths: tooMany("a") }),
  "hashes in a question": (volume) => volume.post("/blocks/missing", { hashes: tooMany(block.hash) }),
  "a block's size": (volume) => blocks(volume, frames(LIMITS.blockBytes + 1, 1)),
  "blocks in an upload": (volume) => blocks(volume, frames(1, LIMITS.batchItems + 1)),
  "bytes in an upload": (volume) => blocks(volume, frames(LIMITS.blockBytes, 9)),
  "bytes in an upload of unstated length": (volume) => blocks(volume, unsized(frames(LIMITS.blockBytes, 9))),
  async "bytes in a read of blocks"(volume) {
    const [{ hash }] = await volume.api.writeBlocks([Buffer.alloc(LIMITS.blockBytes)]);
    return volume.post("/blocks/read", { hashes: Array(9).fill(hash) });
  },
  async "blocks in an answer"(volume) {
    await volume.api.writeBlocks([Buffer.from("x")]);
    const copies = ["b", "c"].map((to) => ({ op: "copy", from: "a", to }));
    await volume.api.commit({ operations: [{ op: "put", path: "a", blocks: Array(180_000).fill(block) }, ...copies] });
    expect((await volume.api.entries({ blocks: true })).items).toHaveLength(1);
    return volume.post("/entries/lookup", { paths: ["a", "b", "c"], blocks: true });
  },
  "a path": (volume) => volume.fetch(`/files/${"a/".repeat(2048)}a`),
  "a glob": (volume) => volume.fetch(`/entries?glob=${"a".repeat(LIMITS.globLength + 1)}`),
  "a glob's alternatives": (volume) => volume.fetch(`/entries?glob=${"{a,b}".repeat(7)}`),
  "a search": (volume) => volume.fetch(`/entries?search=${"a".repeat(LIMITS.searchLength + 1)}`),
  "an Idempotency-Key": (volume) =>
    volume.post(
      "/commits",
      { operations: [] },
      { headers: { "idempotency-key": "k".repeat(LIMITS.idempotencyKeyLength + 1) } },
    ),
  labels: (volume) =>
    patch(volume, { labels: Object.fromEntries(Array.from({ length: LIMITS.labels + 1 }, (_, n) => [n, ""])) }),
  "a label's value": (volume) => patch(volume, { labels: { a: "v".repeat(LIMITS.labelValueLength + 1) } }),
  async stagings(volume) {
    await fillLeases(volume, "stagings", { reserveBytes: 0 });
    return volume.fetch("/stagings/one-more", { method: "PUT" });
  },
  async mounts(volume) {
    await fillLeases(volume, "mounts", { host: "", path: "", subPath: "", readOnly: 0, commit: 0, createdBy: "" });
    return volume.fetch("/mounts/one-more", { method: "PUT", body: '{"host":"h","path":"/m"}' });
  },
};

const OUT_OF_RANGE = {
  "a page's size": (volume) => volume.fetch(`/entries?limit=${LIMITS.pageItems + 1}`),
  "a staging's pages": (volume) =>
    volume.fetch(`/stagings/some-staging/pages/${LIMITS.stagingPages}`, { method: "PUT" }),
  "a label's key": (volume) => patch(volume, { labels: { ["k".repeat(LIMITS.labelKeyLength + 1)]: "" } }),
  retention: (volume) => patch(volume, { retentionDays: LIMITS.retentionDays + 1 }),
};

test.for(Object.keys(PAST_A_LIMIT))("the limit on %s is enforced", async (what) => {
  await expectProblem(PAST_A_LIMIT[what](await bench.volume()), 413, "LimitExceeded");
});

test.for(Object.keys(OUT_OF_RANGE))("the range of %s is enforced", async (what) => {
  await expectProblem(OUT_OF_RANGE[what](await bench.volume()), 400, "InvalidArgument", {
    detail: expect.stringMatching(/\d\d/),
  });
});

test("an upload that ends inside a block stores nothing", async () => {
  const volume = await bench.volume();
  await expectProblem(blocks(volume, frames(5, 2).subarray(0, -1)), 400, "InvalidArgument");
  await expectProblem(blocks(volume, frames(0, 1)), 400, "InvalidArgument");
  expect(await volume.api.info()).toMatchObject({ storedBytes: 0 });
});
