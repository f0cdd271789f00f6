import { hasCode } from "../../core/errors.ts";
import { isVolumeId } from "../../core/names.ts";
import { parsePath } from "../../core/paths.ts";
import { type OpenOptions, openMount } from "../mount/open-mount.ts";
import { namesIn, shortHash, statePath } from "../mount/state.ts";
import type { VolumeMount } from "../mount/volume-mount.ts";
import type { ServerOptions } from "../options.ts";
import { Volume } from "../volume.ts";
import type { MountOf } from "./mount.ts";

/**
 * Mounts a volume for a sandbox, in the first free one of its numbered directories. Number 1 stays as a copy for the
 * next sandbox. The others stay only if they hold uncommitted files, and so are taken first.
 */
export async function mountNamed(named: MountOf<"named">, options: OpenOptions & ServerOptions): Promise<VolumeMount> {
  const { volume: given, readOnly = false, subPath = "", backgroundCommits } = named;
  const volume = typeof given !== "string" ? given : Volume[isVolumeId(given) ? "fromId" : "fromName"](given, options);
  const found = await volume.access(readOnly ? "read" : "write", options.signal);
  const { id, name } = found.info;
  const view = [id, parsePath(subPath) && shortHash(parsePath(subPath)), readOnly && "ro"].filter(Boolean).join("-");
  const earlier = namesIn(statePath("volumes"))
    .filter((each) => each.startsWith(`${view}.`))
    .map((each) => Number(each.slice(view.length + 1)))
    .sort((left, right) => right - left);
  for (let next = 1; ; ) {
    const number = earlier.shift() ?? next++;
    const disposable = number > 1 || name === null;
    try {
      const path = statePath("volumes", `${view}.${number}`);
      return await openMount(found, path, { ...options, readOnly, subPath, backgroundCommits, disposable });
    } catch (error) {
      if (!hasCode(error, "VolumeInUse", "DirectoryNotEmpty")) throw error;
    }
  }
}
