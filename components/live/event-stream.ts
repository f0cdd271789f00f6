import { SECOND } from "@/lib/core/time.ts";
import type { VolumeEvent } from "@/lib/core/wire/volumes.ts";

/** A proxy that buffers answers holds back even the first event. */
const READY_WITHIN = 4 * SECOND;
/** The server pings every 20 seconds. */
const SILENCE_LIMIT = 50 * SECOND;
const LONGEST_PAUSE = 60 * SECOND;

interface Listeners {
  onEvent: (event: VolumeEvent) => void;
  /** Whether events are known to be arriving. */
  onLive: (live: boolean) => void;
}

/** Keeps the server's event stream open until the returned function is called. */
export function followEvents(url: string, { onEvent, onLive }: Listeners): () => void {
  let source: EventSource | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let failures = 0;

  const after = (delay: number, action: () => void) => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
  const giveUp = () => {
    source?.close();
    onLive(false);
    after(Math.min(2 ** failures++ * SECOND, LONGEST_PAUSE), connect);
  };
  const heard = () => after(SILENCE_LIMIT, giveUp);

  function connect() {
    source = new EventSource(url);
    after(READY_WITHIN, giveUp);
    source.addEventListener("error", giveUp);
    source.addEventListener("ping", heard);
    let wasReady = false;
    source.addEventListener("ready", () => {
      // A second one says that the server missed events, as when it had lost its database.
      if (wasReady) onLive(false);
      wasReady = true;
      failures = 0;
      heard();
      onLive(true);
    });
    source.addEventListener("message", ({ data }) => {
      heard();
      onEvent(JSON.parse(data));
    });
  }

  connect();
  return () => {
    clearTimeout(timer);
    source?.close();
  };
}
