import { createReadStream, lstatSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import type { VolumeClient } from "../client/volume-client.ts";
import { parsePath } from "../core/paths.ts";
import type { UploadSource } from "../sdk/transfer/upload-plan.ts";
import { UsageError } from "./failure.ts";

/** What a shell passes for a pipe, as in `<(command)`. */
const PIPE_PATH = /^\/(dev\/stdin|(dev|proc\/self)\/fd\/\d+)$/;

/** `x/`, `.` and `x/..` speak of a directory by its contents rather than its name. */
const namesNothing = (path: string) => /(^|\/)\.{0,2}$/.test(path);

/** Applies `put`'s rules for where `local` lands. */
export async function putSource(
  volume: VolumeClient,
  local: string,
  remote: string,
): Promise<UploadSource & { isDirectory?: boolean }> {
  if (local === "-" || PIPE_PATH.test(local)) {
    if (namesNothing(remote)) {
      throw new UsageError(
        "Standard input has no name of its own.",
        "Give the file's path, as in `tome put VOL - /data.bin`.",
      );
    }
    return { from: local === "-" ? process.stdin : createReadStream(local), to: parsePath(remote) };
  }

  const isDirectory = (statSync(local, { throwIfNoEntry: false }) ?? lstatSync(local)).isDirectory();
  const receives = isDirectory
    ? namesNothing(remote) && !namesNothing(local)
    : namesNothing(remote) || (await volume.lookup({ paths: [remote] })).items[0]?.type === "directory";
  return { from: local, to: parsePath(receives ? `${remote}/${basename(resolve(local))}` : remote), isDirectory };
}
