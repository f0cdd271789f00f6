import { realpathSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { hasCode, InvalidArgumentError, messageOf, systemCode, TomeError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { randomText } from "../../core/names.ts";
import type { OpenOptions } from "../mount/open-mount.ts";
import { isBelow, realPathOf } from "../mount/state.ts";
import type { VolumeMount } from "../mount/volume-mount.ts";
import type { ServerOptions } from "../options.ts";
import { mountDisk } from "./disk.ts";
import type { Placed } from "./layout.ts";
import type { Mount } from "./mount.ts";
import { mountNamed } from "./named.ts";
import { bootFailure } from "./tools.ts";

/** A mount that is ready on the host. */
export interface Arranged extends Placed {
  volumeMount?: VolumeMount;
  closeDisk?: () => Promise<void>;
}

/** The mounts by their real paths. Wrong ones are refused before anything is started. */
export function checkMounts(mounts: [string, Mount][]): Map<string, Mount> {
  const checked = new Map<string, Mount>();
  for (const [path, mount] of mounts) {
    const guest = isAbsolute(path) && !path.includes("\0") ? realPathOf(path) : "/";
    const refuse = (problem: string) => new InvalidArgumentError(`The mount at ${quoted(path)} ${problem}.`, { path });
    if (guest === "/" || isBelow(guest, "/proc")) throw refuse("needs an absolute path, other than / and /proc");
    if (checked.has(guest)) throw refuse("is given twice");
    if (!["named", "bind", "tmpfs", "disk"].includes(mount?.kind)) throw refuse("must come from `Mount`");
    const size = mount.kind === "tmpfs" ? (mount.sizeMiB ?? 1) : 1;
    if (!Number.isInteger(size) || size < 1 || size > 2 ** 32) throw refuse("needs a size of 1 or more whole MiB");
    checked.set(guest, mount);
  }
  return checked;
}

async function arrange(guest: string, mount: Mount, folder: string, options: OpenOptions & ServerOptions) {
  const placed: Arranged = { guest, readOnly: mount.readOnly };
  if (mount.kind === "tmpfs") return { ...placed, sizeMiB: mount.sizeMiB };
  if (mount.kind === "named") {
    const volumeMount = await mountNamed(mount, { ...options, guestPath: guest });
    return { ...placed, source: volumeMount.path, volumeMount };
  }
  const source = realpathSync.native(mount.path);
  if (mount.kind === "bind") return { ...placed, source };
  if (!statSync(source).isFile()) throw new InvalidArgumentError(`${quoted(mount.path)} is not a file.`);
  const disk = await mountDisk(source, mount, join(folder, `disk-${randomText(6)}`));
  return { ...placed, source: disk.path, closeDisk: disk.close };
}

function errnoOf(error: unknown): string | undefined {
  if (!(error instanceof TomeError)) return systemCode(error);
  if (error.code.endsWith("NotFound")) return "ENOENT";
  return hasCode(error, "PermissionDenied", "Unauthenticated", "ReadOnly") ? "EACCES" : "EIO";
}

/** Gets one mount ready on the host, or fails with `BootStart`. */
export async function arrangeMount(...[guest, mount, folder, options]: Parameters<typeof arrange>): Promise<Arranged> {
  try {
    return await arrange(guest, mount, folder, options);
  } catch (error) {
    if (hasCode(error, "BootStart") || options.signal?.aborted) throw error;
    const errno = errnoOf(error);
    const isMissing = errno === "ENOENT" && "path" in mount;
    const reason = isMissing ? `The host path ${quoted(mount.path)} does not exist.` : messageOf(error);
    const fallback = "path" in mount ? "Create it first, or correct the path." : "Check the volume with `tome info`.";
    const hint = (error instanceof TomeError && error.hint) || fallback;
    throw bootFailure("Mount", `Nothing can be mounted at ${quoted(guest)}. ${reason}`, {
      path: guest,
      errno,
      hint,
      cause: error,
    });
  }
}
