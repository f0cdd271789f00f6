import { expect, test } from "vitest";
import { LIMITS, MiB } from "../limits.ts";
import { seededBytes, sha256 } from "../testing/random.ts";
import { withShared } from "./block-buffers.ts";
import { quietestThread } from "./hash-threads.ts";
import { BlockHashes, sha256Each } from "./sha256.ts";

test("hashes are right in any memory, and however many transfers there are, they share the same few buffers", async () => {
  const shared = new Set();
  const transfer = (seed: number) =>
    withShared(LIMITS.blockBytes / 2, async (bytes) => {
      if (bytes.buffer instanceof SharedArrayBuffer) shared.add(bytes.buffer);
      seededBytes(seed, bytes.length).copy(bytes);
      const pieces = [bytes.subarray(0, 5), bytes.subarray(5, MiB), bytes.subarray(MiB)];
      expect(await sha256Each(pieces)).toEqual(pieces.map(sha256));
    });
  for (const round of [0, 100]) await Promise.all(Array.from({ length: 10 }, (_, index) => transfer(round + index)));
  expect(shared.size).toBe(8);
});

test("blocks that come in parts and in turns get their own hashes on the threads, also beside one that is given up", async () => {
  await expect.poll(quietestThread, { timeout: 60_000 }).toBeDefined();
  const contents = [1, 2, 3].map((seed) =>
    Buffer.from(new SharedArrayBuffer(7 * MiB)).fill(seededBytes(seed, 7 * MiB)),
  );
  const hash = async (bytes: Buffer) => {
    const [hashes, abandoned] = [new BlockHashes(), new BlockHashes()];
    await abandoned.add([bytes], { unfinished: true });
    const first = hashes.add([bytes.subarray(0, 9), bytes.subarray(9, MiB)], { unfinished: true });
    const second = hashes.add([Buffer.from(bytes.subarray(MiB, MiB + 1))], { unfinished: true });
    abandoned.close();
    return (await Promise.all([first, second, hashes.add([bytes.subarray(MiB + 1)])])).flat();
  };
  expect(await Promise.all(contents.map(hash))).toEqual(
    contents.map((bytes) => [sha256(bytes.subarray(0, 9)), sha256(bytes.subarray(9))]),
  );
  expect(quietestThread().load).toBe(0);
});
