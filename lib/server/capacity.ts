import { existsSync, readFileSync } from "node:fs";
import { totalmem } from "node:os";
import { MiB } from "../core/limits.ts";
import { SECOND } from "../core/time.ts";
import { countSetting, type Environment, numberSetting } from "./setting-values.ts";

/** What keeps slow or stalled clients from using the server up. */
export interface Capacity {
  /** How long a request may wait for its client without a byte moving. */
  idleMilliseconds: number;
  maxConnections: number;
  transferMemoryBytes: number;
  /** How long requests under way get to finish when the server is stopped. */
  shutdownMilliseconds: number;
}

const LIMITS_FILE = "/proc/self/limits";

/** A transfer needs a descriptor for its socket and one for its pack, and the stores need theirs. */
function defaultConnections(): number {
  const limit = existsSync(LIMITS_FILE) && /^Max open files +(\d+)/m.exec(readFileSync(LIMITS_FILE, "utf8"))?.[1];
  return Math.min(4096, Math.floor(Number(limit || Infinity) / 3));
}

function defaultMemoryMiB(): number {
  return Math.max(128, Math.min(totalmem(), process.constrainedMemory() || Infinity) / 4 / MiB);
}

export function readCapacity(env: Environment): Capacity {
  return {
    idleMilliseconds: (numberSetting(env, "TOME_IDLE_SECONDS", 0.1, 86_400) ?? 120) * SECOND,
    maxConnections: countSetting(env, "TOME_MAX_CONNECTIONS", 1, 1_000_000) ?? defaultConnections(),
    transferMemoryBytes: (numberSetting(env, "TOME_TRANSFER_MEMORY_MIB", 64, 1_000_000) ?? defaultMemoryMiB()) * MiB,
    shutdownMilliseconds: (numberSetting(env, "TOME_SHUTDOWN_SECONDS", 0, 86_400) ?? 10) * SECOND,
  };
}
