import type { Selectable } from "kysely";
import { z } from "zod";
import { LimitExceededError } from "../../core/errors.ts";
import { DEFAULT_PAGE_ITEMS, LIMITS } from "../../core/limits.ts";
import { parsePath } from "../../core/paths.ts";
import { isoTime } from "../../core/time.ts";
import type { Page, PageQuery } from "../../core/wire/common.ts";
import type { MountInfo, MountRequest } from "../../core/wire/volumes.ts";
import type { Queries, Tables } from "../../store/database.ts";
import { decodeCursor, pageFrom } from "../cursors.ts";
import type { Actor, Engine } from "../engine.ts";
import { announce } from "../events.ts";
import { checkRetained } from "../history/retention.ts";
import { checkOwner, LEASE_MILLISECONDS, leaseInfo } from "./leases.ts";
import { type Volume, writeVolume } from "./volume.ts";

type MountRow = Selectable<Tables["mounts"]>;

function mountInfo({
  id,
  host,
  path,
  subPath,
  readOnly,
  commit,
  createdAt,
  createdBy,
  expiresAt,
}: MountRow): MountInfo {
  const since = { createdAt: isoTime(createdAt), createdBy };
  return { id, host, path, subPath, readOnly: readOnly === 1, commit, ...since, ...leaseInfo(expiresAt) };
}

const mountsOf = (queries: Queries, volume: Volume) => queries.selectFrom("mounts").where("volume", "=", volume.key);

/** Oldest first. */
export async function liveMounts(engine: Engine, volume: Volume, queries = engine.db.read): Promise<MountInfo[]> {
  const live = mountsOf(queries, volume).selectAll().where("expiresAt", ">", engine.db.now());
  return (await live.orderBy("createdAt").orderBy("id").execute()).map(mountInfo);
}

export async function listMounts(engine: Engine, volume: Volume, query: PageQuery): Promise<Page<MountInfo>> {
  const positionOf = (mount: MountInfo) => `${mount.createdAt} ${mount.id}`;
  const after = decodeCursor(query.cursor, z.string()) ?? "";
  const mounts = (await liveMounts(engine, volume)).filter((mount) => positionOf(mount) > after);
  return pageFrom(mounts, query.limit ?? DEFAULT_PAGE_ITEMS, positionOf);
}

/** Removes a mount's row, and gives it back. */
async function takeMount(tx: Queries, actor: Actor, volume: Volume, id: string): Promise<MountRow | undefined> {
  const mount = tx.deleteFrom("mounts").where("volume", "=", volume.key).where("id", "=", id);
  const row = await mount.returningAll().executeTakeFirst();
  checkOwner(row, actor);
  return row;
}

/** Opens or renews a mount's lease, which retains its commit and guards the volume against deletion. */
export async function holdMount(
  engine: Engine,
  actor: Actor,
  volume: Volume,
  id: string,
  request: MountRequest,
): Promise<MountInfo> {
  const { row, changed } = await writeVolume(engine, volume, async (tx, current) => {
    const now = engine.db.now();
    const earlier = await takeMount(tx, actor, volume, id);
    const commit = request.commit ?? earlier?.commit ?? current.head;
    // A mount whose commit expired while it was out of touch must still be able to keep its lease.
    if (commit !== earlier?.commit) checkRetained(current, commit);
    if (!earlier && (await liveMounts(engine, volume, tx)).length >= LIMITS.volumeLeases) {
      throw new LimitExceededError(`A volume has at most ${LIMITS.volumeLeases} mounts.`);
    }
    const row: MountRow = {
      volume: volume.key,
      id,
      owner: actor.id,
      host: request.host,
      path: request.path,
      subPath: parsePath(request.subPath ?? ""),
      readOnly: request.readOnly ? 1 : 0,
      commit,
      createdAt: earlier?.createdAt ?? now,
      createdBy: actor.name,
      expiresAt: now + LEASE_MILLISECONDS,
    };
    await tx.insertInto("mounts").values(row).execute();
    return { row, changed: !earlier || earlier.commit !== commit || earlier.expiresAt <= now };
  });
  if (changed) announce(engine, "mounts", volume);
  return mountInfo(row);
}

export async function dropMount(engine: Engine, actor: Actor, volume: Volume, id: string): Promise<void> {
  if (await writeVolume(engine, volume, (tx) => takeMount(tx, actor, volume, id))) announce(engine, "mounts", volume);
}
