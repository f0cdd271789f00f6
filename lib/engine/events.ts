import type { VolumeEvent } from "../core/wire/volumes.ts";
import type { Engine } from "./engine.ts";
import type { Volume } from "./volumes/volume.ts";

const CHANNEL = "volumes";

export function announce(engine: Engine, type: VolumeEvent["type"], { id, environment, head }: Volume): void {
  engine.db.notify(CHANNEL, JSON.stringify({ type, volume: id, environment, head } satisfies VolumeEvent));
}

/** `listener` gets undefined when events may have been missed. Returns the way to stop. */
export function subscribe(engine: Engine, listener: (event: VolumeEvent | undefined) => void): () => void {
  return engine.db.listen(CHANNEL, (message) => listener(message === undefined ? undefined : JSON.parse(message)));
}
