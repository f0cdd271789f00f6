import { InvalidArgumentError, LimitExceededError, NotFoundError } from "../../core/errors.ts";
import { LIMITS } from "../../core/limits.ts";
import type { Operation, StagingInfo, StagingRequest } from "../../core/wire/commits.ts";
import type { Queries } from "../../store/database.ts";
import type { Actor, Engine } from "../engine.ts";
import { checkOwner, LEASE_MILLISECONDS, leaseInfo } from "../volumes/leases.ts";
import { type Volume, writeVolume } from "../volumes/volume.ts";
import { hashesOf } from "./apply.ts";
import { checkQuota } from "./quota.ts";

// A staging whose lease has lapsed protects and reserves nothing, but keeps its pages for the grace period,
// so a writer that was out of touch for a while can renew it or publish it.

async function findStaging(tx: Queries, actor: Actor, volume: Volume, id: string) {
  const stagings = tx.selectFrom("stagings").selectAll().where("volume", "=", volume.key);
  const staging = await stagings.where("id", "=", id).executeTakeFirst();
  checkOwner(staging, actor);
  return staging;
}

export async function requireStaging(tx: Queries, actor: Actor, volume: Volume, id: string) {
  const staging = await findStaging(tx, actor, volume, id);
  if (staging) return staging;
  throw new NotFoundError(`The staging ${id} has ended.`, {
    hint: "Start the upload again; stored blocks are not sent twice.",
  });
}

export function holdStaging(
  engine: Engine,
  actor: Actor,
  volume: Volume,
  id: string,
  request: StagingRequest,
): Promise<StagingInfo> {
  return writeVolume(engine, volume, async (tx, current) => {
    const now = engine.db.now();
    const earlier = await findStaging(tx, actor, volume, id);
    const { reserveBytes = earlier?.reserveBytes ?? 0, key = null } = request;
    const stagings = tx.updateTable("stagings").where("volume", "=", volume.key);
    if (!earlier) await checkStagingCount(tx, volume);
    if (!earlier && key !== null) {
      await stagings.set({ expiresAt: now }).where("owner", "=", actor.id).where("key", "=", key).execute();
    }
    const held = earlier && earlier.expiresAt > now && earlier.reserveBytes >= reserveBytes;
    if (!held) await checkQuota(engine, tx, current, reserveBytes, id);

    const lease = { reserveBytes, expiresAt: now + LEASE_MILLISECONDS };
    const row = { volume: volume.key, id, owner: actor.id, key, createdAt: now, ...lease };
    await (earlier ? stagings.set(lease).where("id", "=", id) : tx.insertInto("stagings").values(row)).execute();
    return { id, reserveBytes, ...leaseInfo(lease.expiresAt) };
  });
}

async function checkStagingCount(tx: Queries, volume: Volume): Promise<void> {
  const { count } = await tx
    .selectFrom("stagings")
    .select((column) => column.fn.countAll<number>().as("count"))
    .where("volume", "=", volume.key)
    .executeTakeFirstOrThrow();
  if (count >= LIMITS.volumeLeases)
    throw new LimitExceededError(`A volume has at most ${LIMITS.volumeLeases} stagings.`);
}

/** Sending a page again replaces it. */
export function stagePage(
  engine: Engine,
  actor: Actor,
  volume: Volume,
  id: string,
  page: number,
  operations: Operation[],
): Promise<void> {
  const { dialect } = engine.db;
  const row = { volume: volume.key, staging: id, page, operations: JSON.stringify(operations) };
  return writeVolume(engine, volume, async (tx) => {
    const { createdAt } = await requireStaging(tx, actor, volume, id);
    const onConflict = "on conflict (volume, staging, page) do update set operations = excluded.operations";
    await dialect.insertMany(tx, "stagedPages", [row], onConflict);
    // A live staging keeps every block touched since it was opened.
    await tx
      .updateTable("blocks")
      .set({ touchedAt: createdAt })
      .where("volume", "=", volume.key)
      .where("hash", "in", dialect.list(hashesOf(operations)))
      .where("touchedAt", "<", createdAt)
      .execute();
  });
}

export async function readPage(queries: Queries, volume: Volume, id: string, page: number): Promise<Operation[]> {
  const row = await queries
    .selectFrom("stagedPages")
    .select("operations")
    .where("volume", "=", volume.key)
    .where("staging", "=", id)
    .where("page", "=", page)
    .executeTakeFirst();
  if (!row) throw new InvalidArgumentError(`Page ${page} of the staging ${id} was never sent.`);
  return JSON.parse(row.operations);
}

export async function endStaging(tx: Queries, volume: Volume, id: string): Promise<void> {
  await tx.deleteFrom("stagedPages").where("volume", "=", volume.key).where("staging", "=", id).execute();
  await tx.deleteFrom("stagings").where("volume", "=", volume.key).where("id", "=", id).execute();
}

export function dropStaging(engine: Engine, actor: Actor, volume: Volume, id: string): Promise<void> {
  return writeVolume(engine, volume, async (tx) => {
    if (await findStaging(tx, actor, volume, id)) await endStaging(tx, volume, id);
  });
}
