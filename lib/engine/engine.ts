import { LIMITS } from "../core/limits.ts";
import { DAY, SECOND } from "../core/time.ts";
import type { Queries } from "../store/database.ts";
import type { Stores } from "../store/stores.ts";
import type { CommitQueue } from "./commits/queue.ts";
import { Pins } from "./history/pins.ts";
import type { Volume } from "./volumes/volume.ts";

export interface EngineSettings {
  /** How long a block that a writer sent or asked about is kept, if no commit takes it up. */
  graceMilliseconds: number;
  /** How long a pack's bytes outlast the rows that named them, for reads under way. */
  readerDelayMilliseconds: number;
  directoryEntries: number;
  version1Entries: number;
  /** A staged commit of this many pages or more builds its new directories before it takes the lock for good. */
  scaffoldPages: number;
  /** Told of failures in work that no caller waits for. */
  onBackgroundError(error: unknown): void;
}

/** What every engine function works on. */
export interface Engine extends Stores {
  settings: EngineSettings;
  pins: Pins;
  /** By volume id, while small commits wait or run. */
  commitQueues: Map<string, CommitQueue>;
  /** The scaffolds being built here. They are orphans, which collection leaves alone meanwhile. */
  scaffolds: Set<{ volume: number; base: number }>;
}

export interface VolumeAction {
  action: "created" | "renamed" | "updated" | "deleted" | "purged";
  volume: Pick<Volume, "id" | "name" | "environment">;
  detail?: Record<string, unknown>;
}

/** Who is making a change. */
export interface Actor {
  /** Stable, to tell whose leases are whose. */
  id: string;
  name: string;
  /** Makes a repeated request apply once. `fingerprint` tells it from another request with the same key. */
  receipt?: { key: string; fingerprint: string };
  /** Records an action in the transaction that performs it. */
  audit?(tx: Queries, action: VolumeAction): Promise<void>;
}

export function createEngine({ db, packs }: Stores, overrides: Partial<EngineSettings> = {}): Engine {
  const settings: EngineSettings = {
    graceMilliseconds: DAY,
    readerDelayMilliseconds: SECOND,
    directoryEntries: LIMITS.directoryEntries,
    version1Entries: LIMITS.version1Entries,
    scaffoldPages: 8,
    onBackgroundError: console.error,
    ...overrides,
  };
  return {
    db,
    packs,
    settings,
    pins: new Pins(db, settings.onBackgroundError),
    commitQueues: new Map(),
    scaffolds: new Set(),
  };
}
