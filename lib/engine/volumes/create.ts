import { InvalidArgumentError } from "../../core/errors.ts";
import { DEFAULT_RETENTION_DAYS } from "../../core/limits.ts";
import { checkVolumeName, newId } from "../../core/names.ts";
import type { NewVolume, VolumeInfo } from "../../core/wire/volumes.ts";
import type { Queries } from "../../store/database.ts";
import type { Actor, Engine } from "../engine.ts";
import { announce } from "../events.ts";
import { findReceipt, saveReceipt } from "../receipts.ts";
import { directoryState, ROOT_NODE, ROOT_PARENT, toRow } from "../tree/rows.ts";
import { LEASE_MILLISECONDS } from "./leases.ts";
import { NAMES_LOCK, nameTaken, serializeLabels } from "./settings.ts";
import { environmentExists, environmentNotFound, type Volume, volumeInfo, volumeNamed } from "./volume.ts";

export interface CreateOptions extends NewVolume {
  environment: string;
  mayCreateEnvironment?: boolean;
}

export async function createVolume(engine: Engine, actor: Actor, options: CreateOptions): Promise<VolumeInfo> {
  const { name, ephemeral = false, environment } = options;
  if (ephemeral && name !== undefined) throw new InvalidArgumentError("An ephemeral volume has no name.");
  if (!ephemeral && name === undefined)
    throw new InvalidArgumentError("A volume needs a name, unless it is ephemeral.");
  if (name !== undefined) checkVolumeName(name);

  const { info, created } = await engine.db.write(NAMES_LOCK, async (tx) => {
    const earlier = await findReceipt<VolumeInfo>(tx, actor);
    if (earlier) return { info: earlier };
    if (!(await environmentExists(tx, environment))) {
      if (!options.mayCreateEnvironment) throw environmentNotFound(environment);
      await tx.insertInto("environments").values({ name: environment, createdAt: engine.db.now() }).execute();
    }
    const existing = name === undefined ? undefined : await volumeNamed(tx, name, environment);
    if (existing && !options.allowExisting) throw nameTaken(existing);
    if (existing) return { info: volumeInfo(existing) };

    const created = await insertVolume(engine, tx, actor, options);
    const info = volumeInfo(created);
    await actor.audit?.(tx, { action: "created", volume: created });
    await saveReceipt(engine, tx, actor, created.key, info);
    return { info, created };
  });
  if (created) announce(engine, "created", created);
  return info;
}

async function insertVolume(engine: Engine, tx: Queries, actor: Actor, options: CreateOptions): Promise<Volume> {
  const now = engine.db.now();
  const volume = await tx
    .insertInto("volumes")
    .values({
      id: newId("vo"),
      environment: options.environment,
      name: options.name ?? null,
      version: options.version ?? 2,
      createdAt: now,
      createdBy: actor.name,
      updatedAt: now,
      labels: serializeLabels(options.labels ?? {}),
      quotaMiB: options.quotaMiB || null,
      retentionDays: options.retentionDays ?? DEFAULT_RETENTION_DAYS,
      expiresAt: options.ephemeral ? now + LEASE_MILLISECONDS : null,
      nextId: ROOT_NODE + 1,
    })
    .returningAll()
    .executeTakeFirstOrThrow();
  const place = { volume: volume.key, parent: ROOT_PARENT, name: "", born: 0, placed: 0 };
  await engine.db.dialect.insertMany(tx, "entries", [toRow(directoryState(ROOT_NODE, now), place)]);
  return volume;
}
