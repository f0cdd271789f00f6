import type { PackStore, StoredPack } from "../../store/pack-store.ts";

async function rewrite(packs: PackStore, { key, size }: StoredPack, change: (bytes: Buffer) => Buffer) {
  const bytes = change(await packs.read(key, 0, size));
  await packs.remove([key]);
  await packs.write(key, [bytes]);
}

/** Ways to damage the end of a pack. */
export const DAMAGE = {
  "a flipped bit": (packs: PackStore, pack: StoredPack) =>
    rewrite(packs, pack, (bytes) => bytes.fill(bytes.at(-1) ^ 1, bytes.length - 1)),
  "a cut pack": (packs: PackStore, pack: StoredPack) => rewrite(packs, pack, (bytes) => bytes.subarray(0, -1)),
  "a missing pack": (packs: PackStore, pack: StoredPack) => packs.remove([pack.key]),
};
