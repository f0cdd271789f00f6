import { InvalidArgumentError, PermissionDeniedError } from "../../core/errors.ts";
import { isoTime, MINUTE, SECOND } from "../../core/time.ts";
import type { Lease } from "../../core/wire/volumes.ts";
import type { Actor, Engine } from "../engine.ts";
import { setVolume, type Volume, writeVolume } from "./volume.ts";

/** For mounts, stagings and ephemeral volumes. A browser wakes a background tab's timers only once a minute. */
export const LEASE_MILLISECONDS = 2 * MINUTE;

export function leaseInfo(expiresAt: number): Lease {
  return { expiresAt: isoTime(expiresAt), leaseSeconds: LEASE_MILLISECONDS / SECOND };
}

export function checkOwner(lease: { id: string; owner: string } | undefined, actor: Actor): void {
  if (lease && lease.owner !== actor.id) throw new PermissionDeniedError(`${lease.id} belongs to someone else.`);
}

export function renewEphemeral(engine: Engine, volume: Volume): Promise<Lease> {
  return writeVolume(engine, volume, async (tx, current) => {
    if (current.expiresAt === null) throw new InvalidArgumentError("Only an ephemeral volume has a heartbeat.");
    const expiresAt = engine.db.now() + LEASE_MILLISECONDS;
    await setVolume(tx, current, { expiresAt });
    return leaseInfo(expiresAt);
  });
}
