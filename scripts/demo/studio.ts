import type { VolumeClient } from "../../lib/client/volume-client.ts";
import { MiB } from "../../lib/core/limits.ts";
import { seededBytes } from "../../lib/core/testing/random.ts";
import { HOUR } from "../../lib/core/time.ts";
import type { Operation } from "../../lib/core/wire/commits.ts";
import type { NewVolume } from "../../lib/core/wire/volumes.ts";
import type { ModelFile } from "../../lib/preview/testing/tensor-files.ts";
import type { TestServer } from "../../lib/server/testing/test-server.ts";

export type Files = Record<string, string | Uint8Array | ModelFile>;

// Weights repeat this one block, which a volume stores once: a model of 16 GB takes 8 MiB of disk.
const FILLER = seededBytes("weights", 8 * MiB);

function blocksOf(content: Files[string]): Uint8Array[] {
  if (typeof content === "string") return [Buffer.from(content)];
  if (content instanceof Uint8Array) return [content];
  const rest = content.size - content.header.length;
  const whole = Array(Math.floor(rest / FILLER.length)).fill(FILLER);
  return [content.header, ...whole, FILLER.subarray(0, rest % FILLER.length)];
}

/** Writes files, and applies any further operations, in one commit. */
export async function put(volume: VolumeClient, files: Files, ...more: Operation[]): Promise<void> {
  const contents = Object.entries(files).map(([path, content]) => ({
    path,
    blocks: blocksOf(content).filter((block) => block.length > 0),
  }));
  const distinct = [...new Set(contents.flatMap(({ blocks }) => blocks))];
  const stored = await volume.writeBlocks(distinct);
  const refs = new Map(distinct.map((block, index) => [block, stored[index]]));
  const puts = contents.map(
    ({ path, blocks }): Operation => ({ op: "put", path, blocks: blocks.map((block) => refs.get(block)), force: true }),
  );
  await volume.commit({ operations: [...puts, ...more] });
}

export const json = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

/** Makes volumes whose history spans days, by setting the server's clock back while it writes. */
export class Studio {
  readonly #server: TestServer;
  #hoursAgo = 0;

  constructor(server: TestServer) {
    this.#server = server;
    server.engine.db.now = () => Date.now() - Math.round(this.#hoursAgo * HOUR);
  }

  backdate(hoursAgo: number): void {
    this.#hoursAgo = hoursAgo;
  }

  async volume(options: NewVolume, environment?: string): Promise<VolumeClient> {
    const { id } = await this.#server.api.createVolume(options, environment);
    return this.#server.api.volume(id);
  }
}
