import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { describe } from "vitest";
import { MiB } from "../../lib/core/limits.ts";
import { seededBytes } from "../../lib/core/testing/random.ts";
import { expect, test } from "../support/cli-fixtures.ts";
import { has, processesWith, until } from "./support.ts";

const tool = ({ cwd }, command, ...args) => execFileSync(command, args, { cwd, stdio: "pipe", maxBuffer: 64 * MiB });

function makeImage(tome, format) {
  tome.writeLocal({ "content/old": "from the image" });
  tool(tome, "mkfs.ext4", "-d", "content", "plain", "16M");
  tool(tome, "qemu-img", "convert", "-O", format, "plain", "image");
}

/** A file's bytes as other tools read them, from a file system that must be clean. */
function readImage(tome, path) {
  tool(tome, "qemu-img", "convert", "-O", "raw", "image", "plain");
  tool(tome, "e2fsck", "-fn", "plain");
  expect(String(tool(tome, "dumpe2fs", "-h", "plain"))).toMatch(/state: +clean\n/);
  return tool(tome, "debugfs", "-R", `cat ${path}`, "plain");
}

const leftovers = ({ env }) => [
  ...processesWith(env.MARK),
  ...fs
    .readFileSync("/proc/mounts", "utf8")
    .split("\n")
    .filter((line) => line.includes(env.TOME_STATE)),
];

describe.runIf(has("bwrap", "qemu-img", "qemu-storage-daemon", "fuse2fs"))("a disk image", () => {
  test.for(["raw", "qcow2", "vmdk"])(
    "in %s keeps what is written, unless it is read-only",
    async (format, { tome }) => {
      tome.env.MARK = `left-by-${tome.volume}`;
      makeImage(tome, format);
      tome.writeLocal({ weights: seededBytes(0, 2 * MiB) });
      const { stdout } = await tome.ok(
        "run",
        "--disk",
        "image:/img",
        "--",
        "sh",
        "-ec",
        "cat /img/old; cp weights /img",
      );
      expect([stdout, leftovers(tome)]).toEqual(["from the image", []]);
      expect(readImage(tome, "weights").equals(seededBytes(0, 2 * MiB))).toBe(true);

      const before = fs.readFileSync(tome.local("image"));
      const script = "cmp weights /img/weights && ! touch /img/new";
      await tome.ok("run", "--disk", "image:/img:ro", "--", "sh", "-c", script);
      expect(fs.readFileSync(tome.local("image")).equals(before)).toBe(true);
    },
  );

  test("has one writer at a time, and is closed cleanly even after SIGKILL", async ({ tome }) => {
    tome.env.MARK = `left-by-${tome.volume}`;
    makeImage(tome, "qcow2");
    const script = "echo precious > /img/new; echo ready >&2; exec sleep 600";
    const job = tome.start("run", "--disk", "image:/img", "--", "sh", "-ec", script);
    await job.says("ready");
    expect(await tome.fails("run", "--disk", "image:/img", "--", "true")).toContain("one writer");
    job.child.kill("SIGKILL");
    await until(() => expect(leftovers(tome)).toEqual([]));
    expect(String(readImage(tome, "new"))).toBe("precious\n");
  });

  test("without a file system is refused and left as it is", async ({ tome }) => {
    tome.env.MARK = `left-by-${tome.volume}`;
    tome.writeLocal({ image: seededBytes(0, MiB) });
    expect(await tome.fails("run", "--disk", "image:/img", "--", "true")).toMatch(/cannot be mounted.*\nhint: /);
    expect([fs.readFileSync(tome.local("image")).equals(seededBytes(0, MiB)), leftovers(tome)]).toEqual([true, []]);
  });
});
