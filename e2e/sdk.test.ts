import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { collect } from "../lib/core/collections.ts";
import { ERROR_STATUS } from "../lib/core/errors.ts";
import { MiB } from "../lib/core/limits.ts";
import { seededBytes } from "../lib/core/testing/random.ts";
import * as sdk from "../lib/sdk/index.ts";
import { test as base, expect } from "./support/cli-fixtures.ts";

const { Client, Volume } = sdk;
const pathsOf = (entries) => entries.map(({ path }) => path);

const test = base.extend({
  client: ({ server }, use) => use(new Client(server)),
  volume: ({ client, tome }, use) => use(Volume.fromName(tome.volume, { client })),
});

test("every error code has its class", () => {
  for (const code of Object.keys(ERROR_STATUS)) {
    const error = Reflect.construct(Reflect.get(sdk, `${code}Error`), ["detail"]);
    expect([error instanceof sdk.TomeError, error.code, error.name]).toEqual([true, code, `${code}Error`]);
  }
});

test("fromName is lazy, and then holds the id through a rename and a reused name", async ({ client }) => {
  const volume = Volume.fromName("lazy", { client });
  expect(volume.id).toBeUndefined();
  await expect(volume.hydrate()).rejects.toBeInstanceOf(sdk.VolumeNotFoundError);
  const { id } = await Volume.objects.create("lazy", { client });
  expect((await volume.hydrate()).id).toBe(id);

  await Volume.rename("lazy", "renamed", { client });
  await Volume.objects.create("lazy", { client });
  expect(await volume.info()).toMatchObject({ id, name: "renamed" });
  expect((await Volume.fromId(id, { client }).hydrate()).name).toBe("renamed");
  await Volume.objects.delete("renamed", { client });
  await expect(volume.listdir("/")).rejects.toBeInstanceOf(sdk.VolumeNotFoundError);
  await Volume.objects.delete("renamed", { client, allowMissing: true });
});

test("racing createIfMissing calls get one volume, whose version must then match", async ({ client }) => {
  const options = { client, environment: "race", createIfMissing: true, version: 1 };
  const volumes = await Promise.all([1, 2, 3].map(() => Volume.lookup("shared", options)));
  expect(new Set(volumes.map(({ id }) => id)).size).toBe(1);
  await expect(Volume.lookup("shared", { ...options, version: 2 })).rejects.toThrow("has version 1");
  await expect(Volume.objects.create("shared", options)).rejects.toBeInstanceOf(sdk.VolumeAlreadyExistsError);
  await Volume.objects.create("newer", options);
  const names = async (filter) => (await Volume.objects.list({ ...options, ...filter })).map(({ name }) => name);
  expect([await names({}), await names({ maxObjects: 1 })]).toEqual([["newer", "shared"], ["newer"]]);
  expect(await names({ createdBefore: new Date(0) })).toEqual([]);
});

test("an ephemeral volume is unlisted, beats, and goes on disposal", async ({ tome, server }) => {
  const { url, routes } = await tome.proxy(async ({ route, fetch, response }) => {
    if (route !== "POST /heartbeat") return;
    const lease = { ...JSON.parse((await fetch()).body), leaseSeconds: 1 };
    return Boolean(response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(lease)));
  });
  const client = new Client({ url, token: server.token });
  const volume = await Volume.ephemeral({ client });
  {
    await using held = volume;
    await held.readOnly().close();
    await held.fs.writeString("a", "1");
    expect((await Volume.objects.list({ client })).map(({ id }) => id)).not.toContain(held.id);
    await expect
      .poll(() => routes.filter((route) => route === "POST /heartbeat").length, { timeout: 30_000 })
      .toBeGreaterThan(2);
  }
  await expect(volume.info()).rejects.toBeInstanceOf(sdk.VolumeNotFoundError);
  await volume.close();
});

test("a batch of every kind of source is one commit, with progress", async ({ tome, volume }) => {
  tome.writeLocal({ "dir/a": "a", "dir/empty/": "" });
  const big = seededBytes(0, 9 * MiB);
  const seen = [];
  const fill = async (batch) => {
    batch.putDirectory(tome.local("dir"), "/d");
    batch.putFile(tome.local("dir/a"), "/named/", { mode: 0o600 });
    batch.putFile(big, "bytes");
    batch.putFile(createReadStream(tome.local("dir/a")), "node");
    batch.putFile(new Blob(["web"]).stream(), "web");
  };
  const result = await volume.batchUpload(fill, { onProgress: (progress) => seen.push(progress) });
  const bytes = big.length + 6;
  expect(result).toMatchObject({ commit: 1, files: 5, bytes });
  expect(seen.at(-1)).toMatchObject({ files: 5, totalFiles: 5, bytes, totalBytes: bytes });
  expect(await tome.remotePaths()).toEqual(["bytes", "d", "d/a", "d/empty", "named", "named/a", "node", "web"]);
  expect(await volume.listdir("named/a")).toMatchObject([{ mode: 0o600 }]);
  expect(Buffer.concat(await collect(volume.readFile("bytes"))).equals(big)).toBe(true);
  await expect(volume.batchUpload(fill)).rejects.toBeInstanceOf(sdk.PathAlreadyExistsError);
  await volume.batchUpload(fill, { force: true });
});

test("a batch commits nothing if its callback throws, a stream breaks, or it is aborted", async ({ tome, volume }) => {
  const batchWith = (more, options) =>
    volume.batchUpload((batch) => {
      batch.putFile(Buffer.from("a"), "a");
      more(batch);
    }, options);
  await expect(batchWith(() => JSON.parse("{"))).rejects.toBeInstanceOf(SyntaxError);
  await expect(batchWith((batch) => batch.putFile(createReadStream(tome.local("absent")), "b"))).rejects.toThrow(
    "ENOENT",
  );

  const controller = new AbortController();
  const silent = new Readable({ read: () => controller.abort(new Error("enough")) });
  await expect(batchWith((batch) => batch.putFile(silent, "b"), { signal: controller.signal })).rejects.toThrow(
    "enough",
  );
  expect([silent.destroyed, await tome.remotePaths()]).toEqual([true, []]);
});

test("an aborted download rejects with the reason, and the same process can resume it", async ({ tome, volume }) => {
  await volume.fs.write("model", seededBytes(0, 48 * MiB));
  const controller = new AbortController();
  const onProgress = ({ bytes }) => bytes > 33 * MiB && controller.abort(new Error("enough"));
  await expect(volume.download("model", tome.cwd, { signal: controller.signal, onProgress })).rejects.toThrow("enough");
  expect((await volume.download("model", tome.cwd)).bytesTransferred).toBeLessThan(48 * MiB);
});

test("listing, copying and removing", async ({ tome, volume }) => {
  await tome.writeRemote({ "dir/a.txt": "new", "dir/sub/b.bin": "", "old.txt": "old" });
  expect(pathsOf(await volume.listdir("dir"))).toEqual(["dir/sub", "dir/a.txt"]);
  expect(pathsOf(await collect(volume.iterdir("dir")))).toEqual(["dir/sub", "dir/sub/b.bin", "dir/a.txt"]);
  expect(pathsOf(await collect(volume.iterdir("dir/*.txt")))).toEqual(["dir/a.txt"]);
  await volume.copyFiles(["dir/a.txt"], "old.txt");
  expect(await volume.fs.readString("old.txt")).toBe("new");
  await expect(volume.removeFile("dir")).rejects.toBeInstanceOf(sdk.TomeError);
  await expect(collect(volume.readFile("dir"))).rejects.toBeInstanceOf(sdk.IsADirectoryError);
  await volume.removeFile("dir", { recursive: true });
  expect(await tome.remotePaths()).toEqual(["old.txt"]);
});

test("fs replaces files and takes relative paths only", async ({ volume: { fs } }) => {
  await fs.writeString("a/b#?.txt", "first");
  await fs.writeString("a/b#?.txt", "模型");
  await fs.write("a/empty", new Uint8Array());
  await fs.mkdir("a/c/d");
  expect([await fs.readString("a/b#?.txt"), (await fs.read("a/empty")).length]).toEqual(["模型", 0]);
  expect([await fs.exists("a/c"), await fs.exists("a/empty/below")]).toEqual([true, false]);
  await expect(fs.remove("a/c")).rejects.toBeInstanceOf(sdk.DirectoryNotEmptyError);
  await fs.remove("a/c/d");
  await fs.removeAll("a");
  await fs.removeAll("a");
  await expect(fs.read("a/empty")).rejects.toBeInstanceOf(sdk.PathNotFoundError);
  for (const call of ["read", "readString", "mkdir", "remove", "removeAll", "exists", "writeString"]) {
    for (const path of ["/a", "../a"]) await expect(fs[call](path, "")).rejects.toBeInstanceOf(sdk.PathEscapeError);
  }
});

test("every write through a read-only handle fails", async ({ tome, volume }) => {
  await tome.writeRemote({ a: "1" });
  const handle = volume.readOnly();
  const writes = [
    () => handle.batchUpload(() => {}),
    () => handle.copyFiles(["a"], "b"),
    () => handle.removeFile("a"),
    ...["write", "writeString", "mkdir", "remove", "removeAll"].map((call) => () => handle.fs[call]("a", "2")),
  ];
  for (const write of writes) await expect(write()).rejects.toBeInstanceOf(sdk.ReadOnlyError);
  expect(await handle.fs.readString("a")).toBe("1");
  await volume.fs.remove("a");
});

test("what plain JavaScript can pass by mistake is refused, and changes nothing", async ({ client, volume, tome }) => {
  const namesake = await Volume.objects.create("undefined", { client });
  await expect(Volume.objects.delete(undefined, { client })).rejects.toBeInstanceOf(sdk.InvalidNameError);
  expect((await namesake.info()).name).toBe("undefined");

  const lookalike = { url: client.url, environment: "main" };
  await expect(Volume.lookup(tome.volume, { client: lookalike })).rejects.toBeInstanceOf(sdk.InvalidArgumentError);
  for (const content of [{ rate: 1 }, new Float32Array(3), new ArrayBuffer(3), undefined]) {
    await expect(volume.fs.write("a", content)).rejects.toBeInstanceOf(sdk.InvalidArgumentError);
  }
  expect(await tome.remotePaths()).toEqual([]);
});
