import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { InternalError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { sleep } from "../../core/time.ts";
import type { MountOf } from "./mount.ts";
import { bootFailure, findTool } from "./tools.ts";

const FORMATS = ["raw", "qcow2", "vmdk"];
const FILE_SYSTEMS = ["ext2", "ext3", "ext4"];

// qemu shows the image as a raw file, and fuse2fs mounts that. This script takes both down when its input ends, which
// also happens when our process is killed. They get signals, since another sandbox's view may keep a mount busy.
const KEEPER = `
qemu=$1 fuse2fs=$2 unmount=$3 options=$4; shift 4
running() { kill -0 "$1" 2>/dev/null; }
"$qemu" "$@" --pidfile ready </dev/null & exporter=$!
while [ ! -s ready ] && running $exporter; do sleep 0.02; done
if running $exporter; then
  exec 3<&0
  "$fuse2fs" raw files -f -o "$options" </dev/null >&2 & driver=$!
  (read -r _ <&3; kill $driver) >/dev/null 2>&1 &
  wait $driver
  "$unmount" -quz files
  kill $exporter
fi
wait $exporter; status=$?
"$unmount" -quz raw
rm -f raw ready; rmdir files "$PWD"
exit $status`;

function formatOf(image: string): string {
  const start = Buffer.alloc(32);
  const descriptor = openSync(image, "r");
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  if (start.toString("latin1").startsWith("QFI\xfb")) return "qcow2";
  return /^(KDMV|# Disk DescriptorFile)/.test(start.toString("latin1")) ? "vmdk" : "raw";
}

function checkChoice(what: string, value: string, choices: string[]): void {
  if (choices.includes(value)) return;
  const fields = { errno: "EINVAL", hint: `Use one of ${choices.join(", ")}.` };
  throw bootFailure("Mount", `${quoted(value)} is not a supported ${what}.`, fields);
}

/** Mounts a disk image on the host, in a new folder, until `close`. */
export async function mountDisk(image: string, options: MountOf<"disk">, folder: string) {
  const { format = formatOf(image), fstype = "ext4", readOnly } = options;
  checkChoice("disk format", format, FORMATS);
  checkChoice("file system", fstype, FILE_SYSTEMS);
  const tools = (["qemu-storage-daemon", "fuse2fs", "fusermount3"] as const).map(findTool);
  const path = join(folder, "files");
  mkdirSync(path, { recursive: true });
  writeFileSync(join(folder, "raw"), "");
  const device = {
    "node-name": "disk",
    driver: format,
    "read-only": !!readOnly,
    file: { driver: "file", filename: image },
  };
  const exported = { type: "fuse", id: "disk", "node-name": "disk", mountpoint: "raw", writable: !readOnly };
  const qemu = [
    "--blockdev",
    JSON.stringify(device),
    "--export",
    JSON.stringify({ ...exported, "allow-other": "off" }),
  ];
  const keeper = spawn(
    "/bin/sh",
    ["-c", KEEPER, "tome-disk", ...tools, `fakeroot,${readOnly ? "ro" : "rw"}`, ...qemu],
    {
      cwd: folder,
      detached: true,
      stdio: ["pipe", "ignore", "pipe"],
    },
  );
  keeper.stdin.on("error", () => {});
  const said = text(keeper.stderr);
  const ended = once(keeper, "exit");

  const { dev } = statSync(dirname(folder));
  const isMounted = () => (statSync(path, { throwIfNoEntry: false })?.dev ?? dev) !== dev;
  while (keeper.exitCode === null && keeper.signalCode === null) {
    if (isMounted()) {
      const close = async () => {
        keeper.stdin.end();
        const [code] = await ended;
        if (code !== 0) throw new InternalError(`${quoted(image)} was not closed cleanly: ${(await said).trim()}`);
      };
      return { path, close };
    }
    await sleep(10);
  }
  keeper.stdin.end();
  const reason = (await said)
    .trim()
    .replaceAll(/^qemu-storage-daemon: (--\w+ \{.*\}: )?|^raw: |^Please run e2fsck.*/gm, "");
  const isBusy = /\block\b/.test(reason);
  throw bootFailure(
    "Mount",
    `The ${format} image ${quoted(image)} cannot be mounted: ${reason.trim().replaceAll("\n", " ")}`,
    {
      path: image,
      errno: isBusy ? "EBUSY" : "EINVAL",
      hint: isBusy
        ? "An image has one writer, or any number of readers, at a time."
        : "It must hold an ext2, ext3 or ext4 file system with no partition table, and /dev/fuse must be usable.",
    },
  );
}
