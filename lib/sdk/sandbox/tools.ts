import { accessSync, constants } from "node:fs";
import { delimiter, resolve } from "node:path";
import { BootStartError, type ErrorFields } from "../../core/errors.ts";

const PACKAGES = {
  bwrap: "bubblewrap",
  "qemu-storage-daemon": "qemu-system-common",
  fuse2fs: "fuse2fs",
  fusermount3: "fuse3",
};

/** `Tools`: a program is missing. `Mount`: one of the mounts. `Start`: bubblewrap. */
export function bootFailure(stage: "Tools" | "Mount" | "Start", detail: string, fields: ErrorFields): BootStartError {
  return new BootStartError(`The sandbox cannot start. ${detail}`, { stage, ...fields });
}

export function mayAccess(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

export function findTool(name: keyof typeof PACKAGES): string {
  const paths = (process.env.PATH ?? "").split(delimiter).map((folder) => resolve(folder, name));
  const found = paths.find((path) => mayAccess(path, constants.X_OK));
  if (found) return found;
  const hint =
    process.platform === "linux"
      ? `Install it. On Debian or Ubuntu: apt install ${PACKAGES[name]}`
      : "Sandboxes need Linux. `tome mount` works here.";
  throw bootFailure("Tools", `It needs ${name}, which is not on the PATH.`, { errno: "ENOENT", hint });
}
