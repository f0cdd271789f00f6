import { hash } from "node:crypto";
import { hostname } from "node:os";
import { resolve } from "node:path";
import { Staging } from "../../client/staging.ts";
import type { VolumeClient } from "../../client/volume-client.ts";
import { sumOf } from "../../core/collections.ts";
import { hasCode } from "../../core/errors.ts";
import { BlockSender } from "./block-sender.ts";
import { replayable } from "./pipeline.ts";
import { Tally, type TransferOptions, type TransferResult } from "./progress.ts";
import { type StageOptions, stageUpload } from "./stage-upload.ts";
import { planUpload, type UploadSource } from "./upload-plan.ts";

const ATTEMPTS = 3;

export interface UploadOptions extends TransferOptions {
  /** Replace files that are there. */
  force?: boolean | undefined;
}

interface VolumeUploadOptions extends UploadOptions {
  /** Whether the volume has hard links. Without them, each link becomes a file of its own. */
  hardLinks: boolean;
}

export interface UploadResult extends TransferResult {
  /** The volume held all this already, so no commit was made. */
  unchanged: boolean;
}

/** The same upload run again takes over the quota that a killed run still reserves. */
function stagingKey(sources: UploadSource[]): string {
  const named = sources.map(({ from, to }) => [typeof from === "string" ? resolve(from) : null, to]);
  return hash("sha256", JSON.stringify([hostname(), named]));
}

/** Makes one commit of all the sources. Conflicts and quota are checked before any byte moves. */
export async function upload(
  volume: VolumeClient,
  sources: UploadSource[],
  { onProgress, ...options }: VolumeUploadOptions,
): Promise<UploadResult> {
  const tally = new Tally(onProgress);
  const sender = new BlockSender(volume, tally);
  const plan = replayable(() => planUpload(volume, sources, options));
  let growth = 0;
  for await (const page of plan()) {
    const files = page.filter(({ type }) => type === "file");
    const totalBytes = sumOf(files, ({ size }) => size);
    growth += totalBytes - sumOf(page, ({ stored = [] }) => sumOf(stored, ({ size }) => size));
    tally.add({ totalFiles: files.length, totalBytes });
  }

  const request = { reserveBytes: Math.max(0, growth), key: stagingKey(sources) };
  const streamed: StageOptions["streamed"] = new Map();
  for (let attempt = 1; ; attempt++) {
    const staging = await Staging.open(volume, request, { signal: options.signal });
    const grow = async (size: number) => {
      growth += size;
      if (growth > 0) await staging.reserve(growth);
    };
    try {
      await stageUpload(plan(), { ...options, staging, sender, streamed, grow });
      const { commit, unchanged = false } = await staging.publish();
      return { ...tally.result(commit), unchanged };
    } catch (error) {
      // Going through the files again finds the lost blocks missing and sends just those.
      if (!hasCode(error, "BlocksMissing") || attempt === ATTEMPTS) throw error;
      tally.startOver();
    } finally {
      await staging.close();
    }
  }
}
