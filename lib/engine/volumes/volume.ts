import type { Selectable } from "kysely";
import { EnvironmentNotFoundError, VolumeNotFoundError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { checkEnvironmentName, checkVolumeName, DEFAULT_ENVIRONMENT, isVolumeId } from "../../core/names.ts";
import { isoTime } from "../../core/time.ts";
import type { VolumeInfo } from "../../core/wire/volumes.ts";
import type { Queries, Tables } from "../../store/database.ts";
import { prepared } from "../../store/prepared.ts";
import type { Engine } from "../engine.ts";

/** A volume's row, as it was when read. */
export type Volume = Selectable<Tables["volumes"]>;

const existing = (queries: Queries) => queries.selectFrom("volumes").selectAll().where("deleted", "=", 0);

const byId = prepared((queries, { id }: { id: string }) => existing(queries).where("id", "=", id));

const byName = prepared((queries, { name, environment }: { name: string; environment: string }) =>
  existing(queries).where("environment", "=", environment).where("name", "=", name),
);

export async function volumeNamed(queries: Queries, name: string, environment: string): Promise<Volume | undefined> {
  return (await byName(queries, { name, environment }))[0];
}

export function volumeNotFound(idOrName: string, environment = DEFAULT_ENVIRONMENT): Error {
  const where = isVolumeId(idOrName) ? "" : ` in the environment ${quoted(environment)}`;
  return new VolumeNotFoundError(`There is no volume ${quoted(idOrName)}${where}.`, {
    hint: "`tome list` shows the volumes that you can reach.",
  });
}

export function environmentNotFound(environment: string): Error {
  return new EnvironmentNotFoundError(`There is no environment ${quoted(environment)}.`, {
    hint: "An admin makes an environment by creating a volume in it.",
  });
}

export async function environmentExists(queries: Queries, name: string): Promise<boolean> {
  checkEnvironmentName(name);
  if (name === DEFAULT_ENVIRONMENT) return true;
  return (await queries.selectFrom("environments").select("name").where("name", "=", name).execute()).length > 0;
}

export async function findVolume(engine: Engine, idOrName: string, environment = DEFAULT_ENVIRONMENT): Promise<Volume> {
  const { read } = engine.db;
  if (isVolumeId(idOrName)) return reloadVolume(read, { id: idOrName });
  checkVolumeName(idOrName);
  checkEnvironmentName(environment);
  const volume = await volumeNamed(read, idOrName, environment);
  if (volume) return volume;
  if (await environmentExists(read, environment)) throw volumeNotFound(idOrName, environment);
  throw environmentNotFound(environment);
}

export async function reloadVolume(queries: Queries, { id }: Pick<Volume, "id">): Promise<Volume> {
  const [volume] = await byId(queries, { id });
  if (!volume) throw volumeNotFound(id);
  return volume;
}

export function allVolumes(engine: Engine): Promise<Volume[]> {
  return existing(engine.db.read).orderBy("key").execute();
}

/** Runs `work` under the volume's lock, with the volume as it is by then. This is what fences off a deleted one. */
export function writeVolume<Result>(
  engine: Engine,
  volume: Pick<Volume, "id">,
  work: (tx: Queries, current: Volume) => Promise<Result>,
): Promise<Result> {
  return engine.db.write(volume.id, async (tx) => work(tx, await reloadVolume(tx, volume)));
}

export async function setVolume(tx: Queries, { key }: Volume, changes: Partial<Omit<Volume, "key">>): Promise<void> {
  await tx.updateTable("volumes").set(changes).where("key", "=", key).execute();
}

/** How a message names a volume. */
export function labelOf(volume: Pick<Volume, "id" | "name">): string {
  return volume.name ?? volume.id;
}

export function volumeInfo(volume: Volume): VolumeInfo {
  const { id, name, environment, version, createdBy, quotaMiB, retentionDays } = volume;
  const { usedBytes, storedBytes, fileCount, head } = volume;
  return {
    id,
    name,
    environment,
    version,
    createdAt: isoTime(volume.createdAt),
    createdBy,
    updatedAt: isoTime(volume.updatedAt),
    labels: JSON.parse(volume.labels),
    quotaMiB,
    retentionDays,
    usedBytes,
    storedBytes,
    fileCount,
    head,
  };
}
