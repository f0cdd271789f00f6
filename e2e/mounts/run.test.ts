import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";
import { MiB } from "../../lib/core/limits.ts";
import { seededBytes } from "../../lib/core/testing/random.ts";
import { runProgram, runTome } from "../support/cli.ts";
import { test as base, expect } from "../support/cli-fixtures.ts";
import { describeTree } from "../support/trees.ts";
import { has, processesWith, until } from "./support.ts";

const test = base.extend({
  /** The arguments that run a script with the test's volume at /data. */
  script: ({ tome }, use) =>
    use((text, ...flags) => ["run", "--volume", `${tome.volume}:/data`, ...flags, "--", "sh", "-ec", text]),
});

/** The script's traps are set by then, and a signal ends its `wait` at once. */
const WAIT = "echo ready >&2; sleep 600 & wait";

describe.runIf(has("bwrap"))("tome run", () => {
  test("passes on streams, arguments and the exit status, and commits even after a failure", async ({ tome }) => {
    const input = seededBytes(0, 3 * MiB);
    const args = ["sh", "-c", 'tee /data/copy; printf "[%s]" "$@" "$PWD" >&2; exit 7', "sh", "a b", "--json", "$(x)"];
    const { code, bytes, stderr } = await runTome(["run", "--volume", `${tome.volume}:/data`, "--", ...args], {
      ...tome,
      input,
    });
    expect([code, bytes.equals(input), stderr]).toEqual([7, true, `[a b][--json][$(x)][${tome.cwd}]`]);
    expect(input.equals(await tome.api.readFile("copy"))).toBe(true);
  });

  test("a missing program exits 127, and one that cannot be executed 126", async ({ tome }) => {
    tome.writeLocal({ plain: "#!/bin/sh", binary: new Uint8Array(100) });
    fs.chmodSync(tome.local("binary"), 0o755);
    for (const [program, code] of Object.entries({ "no-such-program": 127, "./plain": 126, "./binary": 126 })) {
      expect(await tome.run("run", "--", program)).toMatchObject({ code, stderr: expect.stringContaining(program) });
    }
  });

  test("a write to a read-only volume or bind fails with EROFS", async ({ tome }) => {
    await tome.writeRemote({ "sub/file": "remote " });
    tome.writeLocal({ "host/file": "host" });
    const mounts = ["--volume", `${tome.volume}/sub:/data:ro`, "--bind", "host:/host:ro"];
    const writes = "cat /data/file /host/file; touch /data/new; rm -f /data/file; touch /host/new";
    tome.env.LC_ALL = "C";
    const { code, stdout, stderr } = await tome.run("run", ...mounts, "--", "sh", "-c", writes);
    expect([code, stdout, stderr.match(/Read-only file system/g).length]).toEqual([1, "remote host", 3]);
    expect(await tome.api.info()).toMatchObject({ head: 1 });
  });

  test("a bind is shared live, and a tmpfs keeps to its size", async ({ tome, script }) => {
    tome.writeLocal({ "host/": "", config: "one file" });
    const mounts = ["--bind", "host:/in/depth", "--bind", "config:/etc/tome-test.conf", "--tmpfs", "/scratch:2"];
    const fill = "cp /etc/tome-test.conf /in/depth/out; head -c 3M /dev/zero > /scratch/big || stat -c %s /scratch/big";
    expect((await tome.ok(...script(fill, ...mounts))).stdout).toBe(`${2 * MiB}\n`);
    expect([tome.readLocal("host/out"), fs.existsSync("/etc/tome-test.conf")]).toEqual(["one file", false]);
  });

  test("commit, reload and status work from inside", async ({ tome, script }) => {
    const steps = `echo ours > /data/ours; tome status /data --query 'changes[0].path'
      tome commit; tome get ${tome.volume} ours -
      echo theirs | tome put ${tome.volume} - theirs; ls /data
      if tome reload 3< /data/ours; then exit 1; fi
      cd /data; tome reload; cat theirs`;
    const { stdout, stderr } = await tome.ok(...script(steps, "--no-background-commits"));
    expect(stdout).toBe('"ours"\nours\nours\ntheirs\n');
    expect(stderr).toContain('has "ours" open');
  });

  test.for(["INT", "TERM", "HUP", "USR1"])("SIG%s reaches the program", async (signal, { tome, script }) => {
    const job = tome.start(...script(`trap 'echo saved > /data/last; exit 5' ${signal}; ${WAIT}`));
    await job.says("ready");
    job.child.kill(`SIG${signal}`);
    expect([await job.ended, await tome.readRemote("last")]).toEqual([{ code: 5, stderr: "ready\n" }, "saved\n"]);
  });

  test("what the program left running is ended before the final commit", async ({ tome, script }) => {
    tome.env.MARK = `left-by-${tome.volume}`;
    const daemon = `trap "echo bye > /data/daemon; exit" TERM; touch started; sleep 600 & wait`;
    const job = tome.start(...script(`setsid sh -c '${daemon}' & exec sleep 600`));
    await until(() => fs.statSync(tome.local("started")));
    job.child.kill("SIGTERM");
    expect([(await job.ended).code, await tome.readRemote("daemon")]).toEqual([143, "bye\n"]);
    expect([processesWith(tome.env.MARK), (await tome.api.mounts()).items]).toEqual([[], []]);
  });

  test("after SIGKILL no process is left, and the next run commits the files", async ({ tome, script }) => {
    tome.env.MARK = `left-by-${tome.volume}`;
    const job = tome.start(...script(`echo precious > /data/file; ${WAIT}`, "--no-background-commits"));
    await job.says("ready");
    job.child.kill("SIGKILL");
    await until(() => expect(processesWith(tome.env.MARK)).toEqual([]));
    expect(await tome.remotePaths()).toEqual([]);
    await tome.ok(...script("true"));
    expect(await tome.readRemote("file")).toBe("precious\n");
  });

  test("a timeout ends the program with 124", async ({ tome }) => {
    const { code, stderr } = await tome.run("run", "--timeout", "0.2", "--", "sleep", "600");
    expect([code, stderr]).toEqual([124, expect.stringContaining("0.2 s")]);
  });

  test("a name is taken until --replace stops its owner, which commits first", async ({ tome, script }) => {
    const job = tome.start(...script(`echo first > /data/file; ${WAIT}`, "--name", "job", "--no-background-commits"));
    await job.says("ready");
    expect(await tome.fails(...script("true", "--name", "job"))).toContain("--replace");
    expect((await tome.ok(...script("ls /data"))).stdout).toBe("");
    expect((await tome.ok(...script("cat /data/file", "--name", "job", "--replace"))).stdout).toBe("first\n");
    expect((await job.ended).code).toBe(143);
  });

  test("a final commit that fails says where the files are, and how to commit them", async ({ tome, script }) => {
    await tome.api.update({ quotaMiB: 1 });
    const { code, stderr } = await tome.run(...script("head -c 2M /dev/zero > /data/big", "--no-background-commits"));
    const [, directory] = /tome commit (.*)/.exec(stderr);
    expect([code, fs.statSync(`${directory}/big`).size]).toEqual([1, 2 * MiB]);
    await tome.api.update({ quotaMiB: 0 });
    await tome.ok("commit", directory);
    expect(await tome.remotePaths()).toEqual(["big"]);
  });

  test("a missing volume, host path or tool stops it with a hint", async ({ tome }) => {
    const refusal = (...flags) => tome.fails("run", ...flags, "--", "/bin/true");
    expect(await refusal("--volume", "absent:/data")).toMatch(/no volume "absent".*\nhint: /);
    expect(await refusal("--bind", "absent:/data")).toMatch(/"absent" does not exist.*\nhint: /);
    expect(await refusal("--disk", "absent:/data")).toMatch(/"absent" does not exist.*\nhint: /);
    expect(await tome.run("run", "--volume", "v:data", "--", "true")).toMatchObject({ code: 2 });
    tome.env.PATH = tome.cwd;
    expect(await refusal()).toContain("apt install bubblewrap");
  });

  test("cp -a in tome shell copies everything from a version 1 to a version 2 volume", async ({ tome }) => {
    tome.writeLocal({
      "tree/.hidden": "",
      "tree/empty/": "",
      "tree/a b/模型": seededBytes(0, 9 * MiB),
      "tree/run": "x",
    });
    await runProgram("sh", ["-ec", "cd tree; chmod 750 run; ln -s run link; mkfifo pipe; touch -d 2001-02-03 *"], tome);
    await tome.ok("create", "first", "--version", "1");
    await tome.ok("put", "first", "tree");
    const input = `cp -a /mnt/first/. /mnt/${tome.volume}/\n`;
    const env = { ...tome.env, SHELL: "/bin/sh" };
    const shell = await runTome(["shell", "--volume", "first", "--volume", tome.volume], { env, input });
    expect(shell).toMatchObject({ code: 0, stderr: "" });
    await tome.ok("get", tome.volume, "tree", "copy");
    expect(describeTree(tome.local("copy"))).toEqual(describeTree(tome.local("tree")));
  });

  test.runIf(process.getuid() === 0)(
    "a user who is not root can run and mount",
    async ({ tome, script, onTestFinished }) => {
      await tome.writeRemote({ "locked/old": "old" });
      await tome.api.commit({ operations: [{ op: "mkdir", path: "locked", mode: 0o555, force: true }] });
      fs.copyFileSync(fileURLToPath(new URL("../../dist/tome.mjs", import.meta.url)), tome.local("tome.mjs"));
      fs.chownSync(tome.cwd, 65534, 65534);
      const env = {
        ...tome.env,
        HOME: tome.cwd,
        TOME_STATE: "",
        XDG_DATA_HOME: "",
        TOME_CONFIG: "",
        PATH: "/usr/bin:/bin",
      };
      const nobody = ["--reuid=65534", "--regid=65534", "--clear-groups", process.execPath, "tome.mjs"];
      const asNobody = (...args) => runProgram("setpriv", [...nobody, ...args], { cwd: tome.cwd, env });

      const steps = `id -u; echo ours > /scratch/file; cp /scratch/file /data/; tome commit
      echo theirs | tome put ${tome.volume} - locked/new; tome reload; cat /data/locked/new
      if touch /seen/file; then exit 1; fi
      echo secret > /data/closed; chmod 0 /data/closed; echo last > /data/last`;
      const flags = ["--tmpfs", "/scratch:1", "--volume", `${tome.volume}:/seen:ro`, "--no-background-commits"];
      const { code, stdout, stderr } = await asNobody(...script(steps, ...flags));
      expect([code, stdout, stderr]).toEqual([1, "65534\ntheirs\n", expect.stringContaining('"closed" was left out')]);
      expect(await tome.remotePaths()).toEqual(["file", "last", "locked", "locked/new", "locked/old"]);

      const mounting = [...nobody, "mount", tome.volume, "m", "--read-only"];
      const mount = spawn("setpriv", mounting, { cwd: tome.cwd, env, stdio: ["ignore", "ignore", "pipe"] });
      onTestFinished(() => void mount.kill("SIGKILL"));
      await once(mount.stderr, "data");
      await tome.writeRemote({ "locked/newer": "" });
      expect(await asNobody("reload", "m")).toMatchObject({ code: 0 });
      const writes = ["sh", "-c", "ls m/locked; touch m/new || touch m/locked/other || rm -f m/file"];
      expect(await runProgram("setpriv", [...nobody.slice(0, 3), ...writes], tome)).toMatchObject({
        code: 1,
        stdout: "new\nnewer\nold\n",
      });
    },
  );
});
