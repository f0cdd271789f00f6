import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { collect } from "../../core/collections.ts";
import { LIMITS, MiB } from "../../core/limits.ts";
import { encodePath } from "../../core/paths.ts";
import { seededBytes, sha256 } from "../../core/testing/random.ts";
import { DAMAGE } from "../../engine/testing/damage.ts";
import { answerTo, expectProblem, serverForFile } from "../testing/api-bench.ts";

const bench = serverForFile();
const bytesOf = async (response: Response) => Buffer.from(await response.arrayBuffer());
const put = (body, headers = {}) => ({ method: "PUT", body, headers });

/** A zip's members as Python's reader sees them, which also checks each one's CRC. */
function unzip(zip: Buffer) {
  const script = `import hashlib, io, json, sys, zipfile
z = zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read()))
print(json.dumps({i.filename: [i.external_attr >> 16, hashlib.sha256(z.read(i)).hexdigest()] for i in z.infolist()}))`;
  return JSON.parse(spawnSync("python3", ["-c", script], { input: zip, encoding: "utf8" }).stdout);
}

test("odd names stay exact through write, list, read, move and remove", async () => {
  const volume = await bench.volume();
  const names = [
    "a#b",
    "a&b",
    "a+b",
    "a?b",
    "100%/a%20b",
    "100%/a b",
    "it's",
    "模型 v1.bin",
    "run ",
    "run",
    "a\\b",
    "line\nbreak",
    "%2e%2e",
    "...",
    'q";x',
  ];
  for (const name of names) await volume.api.writeFile(name, `in ${name}`);
  const listed = (await volume.api.entries({ recursive: true })).items.filter((entry) => entry.type === "file");
  expect(listed.map((entry) => entry.path).sort()).toEqual(names.toSorted());
  for (const name of names) {
    const response = await volume.fetch(`/files/${encodePath(name)}?download=true`);
    expect(await response.text()).toBe(`in ${name}`);
    expect(decodeURIComponent(response.headers.get("content-disposition").split("UTF-8''")[1])).toBe(
      name.split("/").at(-1),
    );
    expect((await volume.api.entries({ path: name })).items).toMatchObject([{ path: name }]);
    await volume.api.commit({ operations: [{ op: "move", from: name, to: `${name}%` }] });
    expect((await volume.fetch(`/files/${encodePath(`${name}%`)}`, { method: "DELETE" })).status).toBe(200);
  }
  expect((await volume.api.entries({ recursive: true })).items).toMatchObject([{ path: "100%" }]);
});

test("a mangled address deletes nothing", async () => {
  const volume = await bench.volume();
  await volume.api.writeFile("a/b", "kept");
  const remove = (route) => answerTo(volume.open("DELETE", route).end());
  for (const route of ["/files/..", "/files/%2e%2E", "/files/a/b/..", "/files/a/.", "/files/a\\.."]) {
    await expectProblem(remove(`${route}?recursive=true&confirm=${volume.id}`), 400, "PathEscape");
  }
  for (const route of [
    "",
    "?confirm=yes",
    "/files/?recursive=true",
    "/files/a%",
    "/files/%ff",
    "/files/a\\b",
    "/files/a/b#c",
  ]) {
    await expectProblem(remove(route), 400, "InvalidArgument");
  }
  await expectProblem(remove("/files/%2e%2e%2fx?recursive=true"), 400, "PathEscape");
  await expectProblem(remove("/files/a%00"), 400, "InvalidName");
  await expectProblem(remove("/files/a"), 409, "DirectoryNotEmpty");
  expect(await volume.api.info()).toMatchObject({ head: 1 });
});

describe("writing", () => {
  test("replaces only with force or a matching etag", async () => {
    const volume = await bench.volume();
    expect(await (await volume.fetch("/files/d/a?mode=493&mtime=1.5", put("one"))).json()).toEqual({
      commit: 1,
      replaced: [],
    });
    await expectProblem(volume.fetch("/files/d/a", put("one")), 409, "PathAlreadyExists", { path: "d/a" });
    await expectProblem(
      volume.fetch("/files/d/a?force=true", put("x", { "if-none-match": "*" })),
      412,
      "PreconditionFailed",
    );
    await expectProblem(volume.fetch("/files/d/a", put("x", { "if-match": '"other"' })), 412, "PreconditionFailed");
    await expectProblem(volume.fetch("/files/d?force=true", put("x")), 409, "IsADirectory");
    await expectProblem(volume.fetch("/files/d/a?force=maybe", put("x")), 400, "InvalidArgument", { field: "force" });
    expect((await volume.api.stat("d/a")).entry).toMatchObject({ mode: 0o755, mtime: 1.5 });

    const etag = (await volume.fetch("/files/d/a", { method: "HEAD" })).headers.get("etag");
    expect(await (await volume.fetch("/files/d/a", put("", { "if-match": etag }))).json()).toEqual({
      commit: 2,
      replaced: ["d/a"],
    });
    expect((await volume.api.stat("d/a")).entry).toMatchObject({ size: 0, mode: 0o755 });
    expect(await (await volume.fetch("/files/d/a?at=1")).text()).toBe("one");
  });

  test("takes a stream of unknown length that fills several packs", async () => {
    const volume = await bench.volume();
    const bytes = seededBytes(1, 72 * MiB + 1);
    const response = await volume.fetch("/files/big", { ...put(new Blob([bytes]).stream()), duplex: "half" });
    expect(await response.json()).toEqual({ commit: 1, replaced: [] });
    expect(sha256(await volume.api.readFile("big"))).toBe(sha256(bytes));
    const across = await volume.fetch("/files/big", { headers: { range: `bytes=${64 * MiB - 3}-${64 * MiB + 2}` } });
    expect(await bytesOf(across)).toEqual(bytes.subarray(64 * MiB - 3, 64 * MiB + 3));
  });

  test("that is cut halfway leaves the old file whole, and no pack", async () => {
    const volume = await bench.volume();
    await volume.api.writeFile("a", "old");
    const packs = () => collect(bench.server.engine.packs.list(volume.id));
    const sending = volume.open("PUT", "/files/a?force=true", { "content-length": 20 * MiB }).on("error", () => {});
    await new Promise((resolve) => sending.write(seededBytes(1, 19 * MiB), resolve));
    sending.destroy();
    await expect.poll(packs, { timeout: 20_000 }).toHaveLength(1);
    expect(await (await volume.fetch("/files/a")).text()).toBe("old");
    expect(await volume.api.info()).toMatchObject({ head: 1 });
  });

  test("past the quota is refused, with the numbers, before a byte is sent", async () => {
    const volume = await bench.volume({ quotaMiB: 1 });
    const sending = volume.open("PUT", "/files/a", { "content-length": 2 * MiB, expect: "100-continue" });
    let invited = false;
    sending.on("continue", () => {
      invited = true;
    });
    await expectProblem(answerTo(sending), 507, "QuotaExceeded", {
      neededBytes: 2 * MiB,
      quotaBytes: MiB,
      usedBytes: 0,
    });
    expect(invited).toBe(false);
    sending.destroy();

    const unsized = volume.fetch("/files/a", { ...put(new Blob([seededBytes(1, 30 * MiB)]).stream()), duplex: "half" });
    await expectProblem(unsized, 507, "QuotaExceeded", { neededBytes: 8 * MiB });
    const accepted = volume.open("PUT", "/files/a", { "content-length": 2, expect: "100-continue" });
    await once(accepted, "continue");
    expect((await answerTo(accepted.end("ok"))).status).toBe(200);
  });

  test("with one Idempotency-Key applies once", async () => {
    const volume = await bench.volume();
    const write = (path) => volume.fetch(`/files/${path}`, put("x", { "idempotency-key": volume.id }));
    for (let attempt = 0; attempt < 2; attempt++)
      expect(await (await write("a")).json()).toEqual({ commit: 1, replaced: [] });
    await expectProblem(write("b"), 400, "InvalidArgument");
  });
});

describe("reading", () => {
  test("heeds ranges and conditions", async () => {
    const volume = await bench.volume();
    await volume.api.writeFile("a", "0123456789");
    const etag = `"${sha256("0123456789")}"`;
    const read = async (headers) => {
      const response = await volume.fetch("/files/a", { headers });
      return [response.status, response.headers.get("content-range"), await response.text()];
    };
    expect(await read({ range: "bytes=2-4" })).toEqual([206, "bytes 2-4/10", "234"]);
    expect(await read({ range: "bytes=8-99", "if-range": etag })).toEqual([206, "bytes 8-9/10", "89"]);
    expect(await read({ range: "bytes=-3" })).toEqual([206, "bytes 7-9/10", "789"]);
    expect(await read({ range: "bytes=10-" })).toEqual([416, "bytes */10", expect.stringContaining("InvalidRange")]);
    expect(await read({ range: "bytes=0-1,4-5" })).toEqual([200, null, "0123456789"]);
    expect(await read({ range: "bytes=2-4", "if-range": '"old"' })).toEqual([200, null, "0123456789"]);
    expect(await read({ "if-none-match": `"x", W/${etag}` })).toEqual([304, null, ""]);
    expect(await read({ "if-match": '"old"' })).toEqual([412, null, expect.stringContaining("PreconditionFailed")]);
    expect((await volume.fetch("/files/a", { method: "HEAD" })).headers.get("content-length")).toBe("10");
  });

  test("never follows a symlink", async () => {
    const volume = await bench.volume();
    await volume.api.writeFile("d/a", "x");
    await volume.api.commit({ operations: [{ op: "symlink", path: "link", target: "d" }] });
    await expectProblem(volume.fetch("/files/link"), 400, "InvalidArgument");
    await expectProblem(volume.fetch("/files/link/a"), 404, "PathNotFound");
    await expectProblem(volume.fetch("/files/link/b", put("x")), 409, "NotADirectory");
    await expectProblem(volume.fetch("/files/d"), 409, "IsADirectory");
  });

  test.for([
    ["page.HTML", "text/plain; charset=utf-8"],
    ["code.js", "text/plain; charset=utf-8"],
    ["page.xhtml", "text/plain; charset=utf-8"],
    ["drawing.svg", "image/svg+xml"],
    ["module.wasm", "application/octet-stream"],
    ["x.constructor", "application/octet-stream"],
  ])("serves %s so that it cannot run", async ([name, type]) => {
    const volume = await bench.volume();
    await volume.api.writeFile(name, "<script>alert(1)</script>");
    expect(Object.fromEntries((await volume.browse(`/files/${name}`)).headers)).toMatchObject({
      "content-type": type,
      "x-content-type-options": "nosniff",
      "content-security-policy": expect.stringMatching(/^sandbox; default-src 'none'/),
    });
  });

  test("in a browser stops at exactly 16 MB, for a file, a range, a zip and blocks", async () => {
    const volume = await bench.volume({}, "research");
    const limit = LIMITS.browserDownloadBytes;
    await volume.api.writeFile("d/exact", seededBytes(1, limit));
    await volume.api.writeFile("-x $(y).bin", seededBytes(2, limit + 1));
    expect((await bytesOf(await volume.browse("/files/d/exact"))).length).toBe(limit);
    expect(Object.keys(unzip(await bytesOf(await volume.browse("/zip?path=d"))))).toEqual(["d/", "d/exact"]);

    const over = `/files/${encodePath("-x $(y).bin")}`;
    const command = `tome get ${volume.name} '/-x $(y).bin' --env research --at 2`;
    await expectProblem(volume.browse(`${over}?at=2`), 403, "DownloadTooLarge", { command, size: limit + 1 });
    await expectProblem(volume.browse(over, { headers: { range: "bytes=0-1,2-" } }), 403, "DownloadTooLarge");
    await expectProblem(volume.browse("/zip"), 403, "DownloadTooLarge");
    const hashes = (await volume.api.stat("-x $(y).bin", { blocks: true })).entry.blocks.map((block) => block.hash);
    await expectProblem(
      volume.browse("/blocks/read", { method: "POST", body: JSON.stringify({ hashes }) }),
      403,
      "DownloadTooLarge",
    );

    const range = await volume.browse(over, { headers: { range: "bytes=0-" } });
    expect([range.headers.get("content-range"), (await bytesOf(range)).length]).toEqual([
      `bytes 0-${limit - 1}/${limit + 1}`,
      limit,
    ]);
    expect((await bytesOf(await volume.fetch(over))).length).toBe(limit + 1);
  });

  test("a zip holds a selection with its modes, links and empty directories", async () => {
    const volume = await bench.volume();
    await volume.fetch("/files/d/模型/run.sh?mode=493&mtime=0", put("echo"));
    await volume.api.writeFile("d/nothing", "");
    await volume.api.writeFile("d/left out", "x");
    await volume.api.commit({
      operations: [
        { op: "mkdir", path: "d/模型/empty" },
        { op: "symlink", path: "d/模型/link", target: "run.sh" },
        { op: "mknod", path: "d/模型/pipe", type: "fifo" },
      ],
    });
    expect(unzip(await bytesOf(await volume.browse(`/zip?path=d&name=nothing&name=${encodePath("模型")}`)))).toEqual({
      nothing: [0o100644, sha256("")],
      "模型/": [0o40755, sha256("")],
      "模型/empty/": [0o40755, sha256("")],
      "模型/link": [0o120777, sha256("run.sh")],
      "模型/run.sh": [0o100755, sha256("echo")],
    });
    const posted = await volume.api.readZip({ path: "d", names: ["nothing", "left out"] });
    expect(Object.keys(unzip(Buffer.from(posted)))).toEqual(["nothing", "left out"]);
  });

  test.for(Object.keys(DAMAGE))("%s never gives wrong bytes with success, on any path", async (kind) => {
    const volume = await bench.volume();
    const { packs } = bench.server.engine;
    const [bad] = await volume.api.writeBlocks([Buffer.from("the damaged block")]);
    await DAMAGE[kind](packs, (await collect(packs.list(volume.id)))[0]);
    const [good] = await volume.api.writeBlocks([seededBytes(1, LIMITS.blockBytes)]);
    const files = { small: [bad], late: [good, bad] };
    await volume.api.commit({
      operations: Object.entries(files).map(([path, blocks]) => ({ op: "put", path, blocks })),
    });

    await expectProblem(volume.fetch("/files/small"), 500, "DataCorrupt");
    await expectProblem(volume.fetch("/files/small", { headers: { range: "bytes=0-0" } }), 500, "DataCorrupt");
    await expectProblem(volume.post("/blocks/read", { hashes: [bad.hash] }), 500, "DataCorrupt");
    await expectProblem(volume.fetch("/zip?path=small"), 500, "DataCorrupt");
    const brokenOff = [
      () => volume.fetch("/files/late"),
      () => volume.fetch("/zip?path=late"),
      () => volume.post("/blocks/read", { hashes: [good.hash, bad.hash] }),
    ];
    for (const read of brokenOff) await expect(read().then(bytesOf)).rejects.toThrow(/terminated|fetch failed/);

    await volume.api.writeFile("small", "the damaged block", { force: true });
    expect((await bytesOf(await volume.fetch("/files/late"))).length).toBe(good.size + bad.size);
  });
});

test("a download that waits for its reader keeps its bytes while others reuse the server's memory", async () => {
  const volume = await bench.volume();
  const contents = [1, 2, 3].map((seed) => seededBytes(seed, LIMITS.blockBytes - seed));
  for (const [index, bytes] of contents.entries()) await volume.api.writeFile(`f${index}`, bytes);
  const waiting = await volume.fetch("/files/f0");
  for (const index of [1, 2, 1, 2]) {
    expect(sha256(await bytesOf(await volume.fetch(`/files/f${index}`)))).toBe(sha256(contents[index]));
  }
  expect(sha256(await bytesOf(waiting))).toBe(sha256(contents[0]));
});

test("many uploads at once keep their own bytes, as do downloads of several blocks that are read in turns", async () => {
  const volume = await bench.volume();
  const sizeOf = (index: number) => (index < 2 ? 3 * LIMITS.blockBytes : MiB) + index;
  const contents = Array.from({ length: 12 }, (_, index) => seededBytes(index, sizeOf(index)));
  await Promise.all(contents.map((bytes, index) => volume.api.writeFile(`f${index}`, bytes)));
  const answers = await Promise.all(contents.map((_, index) => volume.fetch(`/files/f${index}`)));
  const received = await Promise.all(answers.map(bytesOf));
  expect(received.map(sha256)).toEqual(contents.map(sha256));
});

test("blocks get the right bounds and hashes wherever the server's runs of a MiB cut them", async () => {
  const volume = await bench.volume();
  const refOf = (bytes: Buffer) => ({ hash: sha256(bytes), size: bytes.length });
  const blocks = [MiB - 1, 1, 1, 2 * MiB - 1, MiB + 1, 3].map((size, seed) => seededBytes(seed, size));
  expect(await volume.api.writeBlocks(blocks)).toEqual(blocks.map(refOf));
  const read = await volume.post("/blocks/read", { hashes: blocks.map(sha256) });
  expect(sha256(await bytesOf(read))).toBe(sha256(Buffer.concat(blocks)));

  const { blockBytes } = LIMITS;
  for (const size of [MiB, MiB + 1, blockBytes, blockBytes + MiB]) {
    const bytes = seededBytes(size, size);
    await volume.api.writeFile(`f${size}`, bytes);
    const expected = [bytes.subarray(0, blockBytes), bytes.subarray(blockBytes)].filter(({ length }) => length > 0);
    expect((await volume.api.stat(`f${size}`, { blocks: true })).entry.blocks).toEqual(expected.map(refOf));
    expect(sha256(await bytesOf(await volume.fetch(`/files/f${size}`)))).toBe(sha256(bytes));
  }
});
