import type { VolumeClient } from "../../client/volume-client.ts";
import { sumOf } from "../../core/collections.ts";
import { DataCorruptError, hasCode, UnavailableError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { ByteReader, freeChunk } from "../../core/node/byte-reader.ts";
import { sha256Each } from "../../core/node/sha256.ts";
import type { Tally } from "./progress.ts";

export interface WantedBlock {
  hash: string;
  /** Where its bytes go; as long as the block. */
  into: Buffer;
  /** The file that needs it, for messages. */
  path: string;
}

export interface FetchOptions {
  /** The commit being read, which the server retains meanwhile. */
  at: number;
  tally: Tally;
  signal?: AbortSignal | undefined;
}

async function fill(targets: Buffer[], body: AsyncIterable<Uint8Array>, moved: (bytes: number) => void): Promise<void> {
  const size = sumOf(targets, (target) => target.length);
  let received = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of body) {
      received += chunk.length;
      if (received > size) return;
      moved(received);
      yield chunk;
      freeChunk(chunk);
    }
  }
  const reader = new ByteReader(counted());
  for (const target of targets) await reader.read(target);
  await reader.hasMore();
  if (received !== size) throw new UnavailableError(`The server sent ${received} bytes where ${size} were due.`);
}

/** Fetches blocks in one request and checks each against its hash. A broken answer is asked for again. */
export async function fetchBlocks(volume: VolumeClient, wanted: WantedBlock[], options: FetchOptions): Promise<void> {
  const { at, tally, signal } = options;
  const distinct = new Map(wanted.map((block) => [block.hash, block]));
  if (distinct.size === 0) return;
  const targets = [...distinct.values()].map(({ into }) => into);
  const moved = tally.request();
  await volume
    .readBlocks({ hashes: [...distinct.keys()], at }, ({ body }) => fill(targets, body, moved), { signal })
    .catch((error) => {
      // The server knows the blocks, and only we know which files they are for.
      const block = hasCode(error, "DataCorrupt") && distinct.get(error.hashes?.[0] ?? "");
      throw block ? damaged(block, error) : error;
    });

  const hashes = await sha256Each(targets);
  const wrong = [...distinct.values()].find((block, index) => hashes[index] !== block.hash);
  if (wrong) throw damaged(wrong);
  for (const block of wanted) {
    const fetched = distinct.get(block.hash);
    if (fetched && fetched !== block) tally.add({ bytes: fetched.into.copy(block.into) });
  }
}

function damaged({ path }: WantedBlock, cause?: unknown): DataCorruptError {
  return new DataCorruptError(`The bytes of ${quoted(path)} are damaged: they do not match their hash.`, {
    path,
    cause,
    hint: "`tome check --read-data` names every damaged file. Putting the right bytes again heals one.",
  });
}
