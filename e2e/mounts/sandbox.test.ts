import fs from "node:fs";
import * as sdk from "tome-volumes";
import { describe, vi } from "vitest";
import { test as base, expect } from "../support/cli-fixtures.ts";
import { has, until } from "./support.ts";

const { Mount, Sandbox, Volume } = sdk;

const test = base.extend({
  volume: async ({ tome }, use) => {
    for (const [name, value] of Object.entries(tome.env)) vi.stubEnv(name, value);
    await use(Volume.fromName(tome.volume));
    vi.unstubAllEnvs();
  },
});

describe.runIf(has("bwrap"))("the built SDK's sandbox", () => {
  test("runs programs on its mounts, and shares by commit and reload", async ({ tome, volume }) => {
    const named = Mount.named(volume, { backgroundCommits: false });
    const mounts = { "/data": named, "/host": Mount.bind(tome.cwd), "/scratch": Mount.tmpfs({ sizeMiB: 1 }) };
    expect([...Object.values(mounts), Mount.disk("image")].map(({ kind }) => kind).join()).toBe(
      "named,bind,tmpfs,disk",
    );
    await using writer = await Sandbox.create({ mounts });
    await using reader = await Sandbox.create({ mounts: { "/data": Mount.named(volume.readOnly()) } });

    await writer.exec("sh", ["-c", 'echo "$WORD" > kept'], { cwd: "/scratch", env: { WORD: "模型" } });
    const copied = await writer.exec("sh", ["-c", "tee /data/file /host/file < /scratch/kept; echo oh >&2; exit 3"]);
    expect([copied, tome.readLocal("file")]).toEqual([{ code: 3, stdout: "模型\n", stderr: "oh\n" }, "模型\n"]);
    expect(await writer.exec("tome", ["commit"])).toMatchObject({ code: 0 });
    expect(await reader.exec("ls", ["/data"])).toMatchObject({ stdout: "" });
    expect(await reader.reload()).toMatchObject({ "/data": { written: 1 } });
    expect(await reader.exec("cat", ["/data/file"])).toMatchObject({ stdout: "模型\n" });
    expect(await reader.exec("touch", ["/data/file"])).toMatchObject({ code: 1 });

    await writer.exec("touch", ["/data/last"]);
    expect(await writer.stop()).toMatchObject({ "/data": { commit: 2 } });
    await expect(writer.exec("true")).rejects.toBeInstanceOf(sdk.SandboxNotFoundError);
  });

  test("says why a program never started", async ({ tome, volume: _ }) => {
    tome.writeLocal({ plain: "", binary: new Uint8Array(100) });
    fs.chmodSync(tome.local("binary"), 0o755);
    await using sandbox = await Sandbox.create();
    for (const [kind, errno, ...call] of [
      ["NotFound", "ENOENT", "no-such-program"],
      ["PermissionDenied", "EACCES", tome.local("plain")],
      ["NotExecutable", "ENOEXEC", tome.local("binary")],
      ["BadCwd", "ENOENT", "true", [], { cwd: "/no/such/place" }],
      ["BadArgs", "EINVAL", "true", ["a\0b"]],
      ["BadArgs", "E2BIG", "true", ["x".repeat(3_000_000)]],
    ]) {
      const error = await sandbox.exec(...call).catch((error) => error);
      expect([error instanceof sdk.ExecFailedError, error.kind, error.errno]).toEqual([true, kind, errno]);
    }
  });

  test("is found by name, and a timeout or an abort kills just that program", async ({ tome, volume: _ }) => {
    await using own = await Sandbox.create({ name: "found" });
    await expect(Sandbox.create({ name: "found" })).rejects.toBeInstanceOf(sdk.SandboxAlreadyExistsError);
    const found = await Sandbox.get("found");
    for (const [index, sandbox] of [own, found].entries()) {
      await expect(sandbox.exec("sleep", ["600"], { timeout: 50 })).rejects.toBeInstanceOf(sdk.ExecTimeoutError);
      const controller = new AbortController();
      const options = { cwd: tome.cwd, signal: controller.signal };
      const running = sandbox.exec("sh", ["-c", `echo $$ > pid; mv pid ${index}; exec sleep 600`], options);
      const pid = await until(() => tome.readLocal(String(index)).trim());
      controller.abort(new Error("enough"));
      await expect(running).rejects.toThrow("enough");
      await until(async () => expect(await sandbox.exec("test", ["-e", `/proc/${pid}`])).toMatchObject({ code: 1 }));
    }
    await found.stop();
    await expect(Sandbox.get("found")).rejects.toBeInstanceOf(sdk.SandboxNotFoundError);
  });

  test("that cannot start gives back its name and its volumes", async ({ tome, volume }) => {
    for (const broken of [Mount.named("absent"), Mount.bind(tome.local("absent"))]) {
      const mounts = { "/data": Mount.named(volume), "/broken": broken };
      const error = await Sandbox.create({ name: "broken", mounts }).catch((error) => error);
      expect(error).toBeInstanceOf(sdk.BootStartError);
      expect(error).toMatchObject({ stage: "Mount", errno: "ENOENT", path: "/broken", hint: expect.any(String) });
      expect((await tome.api.mounts()).items).toEqual([]);
    }
    await expect(Sandbox.create({ mounts: { data: Mount.tmpfs() } })).rejects.toBeInstanceOf(sdk.InvalidArgumentError);
  });

  test("keeps one copy of a named volume for the next sandbox, and none of an ephemeral one", async ({ volume }) => {
    await using ephemeral = await Volume.ephemeral();
    await volume.fs.writeString("file", "bytes");
    const transferred = [];
    const options = {
      mounts: { "/a": Mount.named(volume), "/b": Mount.named(volume), "/c": Mount.named(ephemeral) },
      onProgress: ({ files, bytesTransferred }) => files > 0 && transferred.push(bytesTransferred),
    };
    for (const _ of [1, 2]) await (await Sandbox.create(options)).stop();
    const copies = fs.readdirSync(`${process.env.TOME_STATE}/volumes`);
    expect([volume, ephemeral].map(({ id }) => copies.filter((name) => name.startsWith(id)).length)).toEqual([1, 0]);
    expect(transferred).toEqual([5, 5, 5]);
  });
});
