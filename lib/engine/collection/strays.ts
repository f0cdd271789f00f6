import { chunked } from "../../core/collections.ts";
import { isVolumeId } from "../../core/names.ts";
import type { StoredPack } from "../../store/pack-store.ts";
import { STRAY_MILLISECONDS } from "../content/block-index.ts";
import type { Engine } from "../engine.ts";

const KEYS_PER_QUERY = 1000;

function isPackKey(key: string): boolean {
  const [folder = "", name = ""] = key.split("/");
  return isVolumeId(folder) && /^[0-9A-Za-z]{22}$/.test(name);
}

/** Old packs that no row names, as a crash between writing a pack and indexing it leaves. Other objects stay. */
export async function findStrays({ db, packs }: Engine): Promise<StoredPack[]> {
  const strays: StoredPack[] = [];
  const sift = async (old: StoredPack[]) => {
    const keys = db.dialect.list(old.map((pack) => pack.key));
    const known = new Set(
      (await db.read.selectFrom("packs").select("key").where("key", "in", keys).execute()).map((row) => row.key),
    );
    strays.push(...old.filter((pack) => !known.has(pack.key)));
  };
  const old: StoredPack[] = [];
  const cutoff = db.now() - STRAY_MILLISECONDS;
  for await (const pack of packs.list()) {
    if (pack.modifiedAt < cutoff && isPackKey(pack.key) && old.push(pack) === KEYS_PER_QUERY) await sift(old.splice(0));
  }
  await sift(old);
  return strays;
}

export async function removeStrays(engine: Engine, strays: StoredPack[]): Promise<void> {
  for (const some of chunked(strays, KEYS_PER_QUERY)) await engine.packs.remove(some.map((pack) => pack.key));
}
