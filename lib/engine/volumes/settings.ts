import { InvalidArgumentError, LimitExceededError, VolumeAlreadyExistsError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import { checkVolumeName } from "../../core/names.ts";
import type { VolumeChanges, VolumeInfo } from "../../core/wire/volumes.ts";
import type { Queries } from "../../store/database.ts";
import type { Actor, Engine } from "../engine.ts";
import { announce } from "../events.ts";
import { findReceipt, saveReceipt } from "../receipts.ts";
import { reloadVolume, setVolume, type Volume, volumeInfo, volumeNamed } from "./volume.ts";

/** Held to give a volume a name or change its settings. Commits never write those columns, so they go on. */
export const NAMES_LOCK = "names";

export function nameTaken({ name, environment }: Volume): Error {
  return new VolumeAlreadyExistsError(
    `The volume ${quoted(name ?? "")} already exists in the environment ${quoted(environment)}.`,
  );
}

export function serializeLabels(labels: Record<string, string | null>): string {
  const kept = Object.entries(labels).filter(([, value]) => value !== null);
  if (kept.length > LIMITS.labels) {
    throw new LimitExceededError(`A volume has at most ${LIMITS.labels} labels.`, { limit: LIMITS.labels });
  }
  return JSON.stringify(Object.fromEntries(kept));
}

export async function updateVolume(
  engine: Engine,
  actor: Actor,
  volume: Volume,
  changes: VolumeChanges,
): Promise<VolumeInfo> {
  const info = await engine.db.write(NAMES_LOCK, async (tx) => {
    const earlier = await findReceipt<VolumeInfo>(tx, actor);
    if (earlier) return earlier;
    const current = await reloadVolume(tx, volume);
    const { name = current.name, ...settings } = changes;
    const { version = current.version, quotaMiB = current.quotaMiB, retentionDays = current.retentionDays } = settings;
    if (version < current.version) throw new InvalidArgumentError("A version 2 volume cannot go back to version 1.");
    if (name !== null && name !== current.name) await checkNewName(tx, current, name);
    const labels = serializeLabels({ ...JSON.parse(current.labels), ...settings.labels });
    await setVolume(tx, current, { name, version, quotaMiB: quotaMiB || null, retentionDays, labels });

    // Read again: a deletion, which holds another lock, may have come between.
    const updated = await reloadVolume(tx, volume);
    if (name !== current.name) {
      await actor.audit?.(tx, { action: "renamed", volume: updated, detail: { from: current.name } });
    }
    if (Object.keys(settings).length > 0)
      await actor.audit?.(tx, { action: "updated", volume: updated, detail: settings });
    const info = volumeInfo(updated);
    await saveReceipt(engine, tx, actor, volume.key, info);
    return info;
  });
  announce(engine, "updated", volume);
  return info;
}

async function checkNewName(tx: Queries, volume: Volume, name: string): Promise<void> {
  if (volume.name === null) throw new InvalidArgumentError("An ephemeral volume cannot be given a name.");
  checkVolumeName(name);
  const other = await volumeNamed(tx, name, volume.environment);
  if (other) throw nameTaken(other);
}
