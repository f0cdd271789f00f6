import { InvalidArgumentError, PathNotFoundError, VolumeInUseError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { newId } from "../../core/names.ts";
import { parsePath } from "../../core/paths.ts";
import type { FoundVolume } from "../volume-handle.ts";
import { type Claim, claimFolder } from "./control.ts";
import { MountDirectory } from "./directory.ts";
import { MountLease } from "./lease.ts";
import { Remote } from "./remote.ts";
import { isBelow, realPathOf, stateFolderOf, statePath } from "./state.ts";
import { sweepState } from "./sweep.ts";
import { type MountOptions, type MountRequest, VolumeMount } from "./volume-mount.ts";

export interface OpenOptions extends MountOptions {
  /** Where a sandbox shows the mount. The sandbox then refuses writes itself, so modes stay as the volume has them. */
  guestPath?: string | undefined;
  /** Takes up an earlier mount for one request, without bringing it to the head. */
  asItIs?: boolean | undefined;
  /** The directory is removed on closing, if all of it is in the volume. */
  disposable?: boolean | undefined;
}

export async function claimMount(path: string, brief?: boolean): Promise<Claim<MountRequest>> {
  const claim = await claimFolder<MountRequest>(stateFolderOf(path), { brief });
  if (claim) return claim;
  const hint = "Use that mount, or end it first. `tome status` lists this machine's mounts.";
  throw new VolumeInUseError(`${quoted(path)} is mounted already.`, { path, hint });
}

export async function openMount(volume: FoundVolume, local: string, options: OpenOptions): Promise<VolumeMount> {
  const { readOnly = false, guestPath, disposable = false } = options;
  const subPath = parsePath(options.subPath ?? "");
  if (local === "") throw new InvalidArgumentError("The mount's directory is an empty path.");
  const path = realPathOf(local);
  if (isBelow(statePath(), path)) {
    throw new InvalidArgumentError(`${quoted(path)} would hold the mount's own state, ${quoted(statePath())}.`, {
      hint: "Choose another directory, or set TOME_STATE to a folder outside it.",
    });
  }
  const remote = new Remote(volume.api, subPath);
  // A writer may be the first in its sub-path, but a reader would only ever see a typing error.
  if (subPath !== "" && !(await remote.top(options.signal)).top && readOnly) {
    throw new PathNotFoundError(`${quoted(subPath)} does not exist in the volume.`, { path: subPath });
  }

  await sweepState();
  const claim = await claimMount(path, options.asItIs);
  let mount: VolumeMount | undefined;
  try {
    const directory = new MountDirectory({
      path,
      url: volume.url,
      volume: { id: volume.info.id, name: volume.info.name },
      subPath,
      readOnly,
      writeProtected: readOnly && guestPath === undefined,
      leaseId: newId("mo"),
    });
    const lease = new MountLease(volume.api, directory, guestPath);
    mount = new VolumeMount({ directory, remote, lease, claim, disposable }, options);
    await mount.start(options);
    return mount;
  } catch (error) {
    await (mount ?? claim).release();
    throw error;
  }
}
