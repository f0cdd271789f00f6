import { InvalidArgumentError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { DEFAULT_PAGE_ITEMS } from "../../core/limits.ts";
import { DEFAULT_ENVIRONMENT } from "../../core/names.ts";
import type { Page } from "../../core/wire/common.ts";
import type { EnvironmentInfo, VolumeInfo, VolumesQuery } from "../../core/wire/volumes.ts";
import { decodeCursor, numberCursor, pageFrom } from "../cursors.ts";
import type { Engine } from "../engine.ts";
import { environmentExists, environmentNotFound, type Volume, volumeInfo } from "./volume.ts";

/** What a caller may see. Null means no limit. */
export interface Scope {
  environment: string | null;
  volumes: readonly string[] | null;
}

const BATCH = 1000;

function namedVolumes({ db }: Engine, { environment, volumes }: Scope) {
  let query = db.read.selectFrom("volumes").where("deleted", "=", 0).where("name", "is not", null);
  if (environment !== null) query = query.where("environment", "=", environment);
  if (volumes !== null) query = query.where("id", "in", db.dialect.list(volumes));
  return query;
}

function hasLabels(volume: Volume, wanted: string[]): boolean {
  const labels = Object.entries(JSON.parse(volume.labels));
  return wanted.every((label) => labels.some(([key, value]) => label === key || label === `${key}=${value}`));
}

function parseTime(text: string): number {
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number.NaN;
  if (!Number.isNaN(time)) return time;
  throw new InvalidArgumentError(`${quoted(text)} is not a date.`, {
    hint: "Write 2026-01-31 or 2026-01-31T12:00:00Z.",
  });
}

/** Newest first. */
export async function listVolumes(engine: Engine, scope: Scope, query: VolumesQuery): Promise<Page<VolumeInfo>> {
  const { env = DEFAULT_ENVIRONMENT, limit = DEFAULT_PAGE_ITEMS } = query;
  if (!(await environmentExists(engine.db.read, env))) throw environmentNotFound(env);
  const labels = [query.label ?? []].flat();
  let candidates = namedVolumes(engine, scope).selectAll().where("environment", "=", env);
  if (query.createdBefore !== undefined)
    candidates = candidates.where("createdAt", "<", parseTime(query.createdBefore));

  const found: Volume[] = [];
  let before: number | undefined = decodeCursor(query.cursor, numberCursor) ?? Number.MAX_SAFE_INTEGER;
  while (before !== undefined && found.length <= limit) {
    const batch: Volume[] = await candidates.where("key", "<", before).orderBy("key", "desc").limit(BATCH).execute();
    found.push(...batch.filter((volume) => hasLabels(volume, labels)));
    before = batch[BATCH - 1]?.key;
  }
  const { items, nextCursor } = pageFrom(found, limit, (volume) => volume.key);
  return { items: items.map(volumeInfo), nextCursor };
}

/** The default environment first, then by name. */
export async function listEnvironments(engine: Engine, scope: Scope): Promise<EnvironmentInfo[]> {
  const made = await engine.db.read.selectFrom("environments").select("name").orderBy("name").execute();
  const counts = await namedVolumes(engine, scope)
    .select((column) => ["environment", column.fn.countAll<number>().as("count")])
    .groupBy("environment")
    .execute();
  return [DEFAULT_ENVIRONMENT, ...made.map(({ name }) => name)]
    .map((name) => ({ name, volumeCount: counts.find((row) => row.environment === name)?.count ?? 0 }))
    .filter(({ name }) => scope.environment === null || name === scope.environment)
    .filter(({ volumeCount }) => scope.volumes === null || volumeCount > 0);
}
