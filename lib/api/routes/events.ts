import { onAccessChange } from "../../auth/auth.ts";
import { inScope } from "../../auth/principal.ts";
import { ACCESS_LIMITS } from "../../core/access-limits.ts";
import { RateLimitedError } from "../../core/errors.ts";
import { SECOND } from "../../core/time.ts";
import type { VolumeEvent } from "../../core/wire/volumes.ts";
import { subscribe } from "../../engine/events.ts";
import { currentPrincipal } from "../gate.ts";
import { type Call, defineRoute } from "../route.ts";

const PING_MILLISECONDS = 20 * SECOND;
// A burst of commits becomes one event for each volume.
const GATHER_MILLISECONDS = 50;
const MOST_UNREAD = 1000;
const READY = "event: ready\ndata: {}\n\n";

const streamsOf = new Map<string, number>();

/** Counts a stream against its person's limit, and returns the way to stop counting it. */
function countStream(person: string): () => void {
  const limit = ACCESS_LIMITS.eventStreamsPerPerson;
  const count = streamsOf.get(person) ?? 0;
  if (count >= limit) throw new RateLimitedError(`A person has at most ${limit} event streams open.`, { limit });
  streamsOf.set(person, count + 1);
  return () => streamsOf.set(person, (streamsOf.get(person) ?? 1) - 1);
}

function eventStream({ http, services, engine, principal }: Call): ReadableStream<Uint8Array> {
  const uncount = countStream(principal.id);
  const pending = new Map<string, VolumeEvent>();
  let controller: ReadableStreamDefaultController<Uint8Array>;
  let gathering: NodeJS.Timeout | undefined;
  let open = true;

  const release = () => {
    if (!open) return;
    open = false;
    uncount();
    unwatch();
    unsubscribe();
    clearInterval(pings);
    clearTimeout(gathering);
    services.closing.removeEventListener("abort", end);
  };
  const end = () => {
    if (open) controller.close();
    release();
  };
  /** Access is checked again before anything is sent, so a revoked token hears nothing more. A new role ends it too. */
  const flush = async (prefix = "") => {
    clearTimeout(gathering);
    gathering = undefined;
    const caller = await currentPrincipal(http, services).catch(() => undefined);
    if (!open || caller?.role !== principal.role || (controller.desiredSize ?? 0) < -MOST_UNREAD) return end();
    const visible = [...pending.values()].filter(({ volume: id, environment }) => inScope(caller, { id, environment }));
    pending.clear();
    const text = prefix + visible.map((event) => `data: ${JSON.stringify(event)}\n\n`).join("");
    if (text !== "") controller.enqueue(Buffer.from(text));
  };

  const unsubscribe = subscribe(engine, (event) => {
    if (!event) return void flush(READY);
    const key = `${event.type} ${event.volume}`;
    if (event.head >= (pending.get(key)?.head ?? 0)) pending.set(key, event);
    gathering ??= setTimeout(flush, GATHER_MILLISECONDS);
  });
  const unwatch = onAccessChange(services.auth, flush);
  const pings = setInterval(() => flush("event: ping\ndata: {}\n\n"), PING_MILLISECONDS);
  services.closing.addEventListener("abort", end);
  return new ReadableStream({
    start(streamController) {
      controller = streamController;
      controller.enqueue(Buffer.from(READY));
      if (services.closing.aborted || http.env?.outgoing?.destroyed) end();
    },
    cancel: release,
  });
}

export const eventsRoute = defineRoute({
  name: "events.stream",
  method: "GET",
  path: "/events",
  summary: "Follow changes",
  description:
    "Server-sent events for every volume in scope. Each message is an `Event`. `ready` comes first, and again " +
    "whenever events may have been missed: read afresh then. `ping` comes every 20 seconds.",
  permission: "viewer",
  answer: "text/event-stream",
  async handle(call) {
    // The last header tells nginx not to buffer.
    const headers = {
      "content-type": "text/event-stream",
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
    };
    return new Response(call.http.req.method === "HEAD" ? null : eventStream(call), { headers });
  },
});
