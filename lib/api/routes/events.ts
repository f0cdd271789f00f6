import { inScope } from "../../auth/principal.ts";
import { SECOND } from "../../core/time.ts";
import type { VolumeEvent } from "../../core/wire/volumes.ts";
import { subscribe } from "../../engine/events.ts";
import { authenticate } from "../gate.ts";
import { type Call, defineRoute } from "../route.ts";

const PING_MILLISECONDS = 20 * SECOND;
// A burst of commits becomes one event for each volume.
const GATHER_MILLISECONDS = 50;
const MOST_UNREAD = 1000;
const READY = "event: ready\ndata: {}\n\n";

function eventStream({
  http,
  services,
  engine,
}: Pick<Call, "http" | "services" | "engine">): ReadableStream<Uint8Array> {
  const pending = new Map<string, VolumeEvent>();
  let controller: ReadableStreamDefaultController<Uint8Array>;
  let gathering: NodeJS.Timeout | undefined;
  let open = true;

  const release = () => {
    open = false;
    unsubscribe();
    clearInterval(pings);
    clearTimeout(gathering);
    services.closing.removeEventListener("abort", end);
  };
  const end = () => {
    if (open) controller.close();
    release();
  };
  /** Access is checked again before anything is sent, so a revoked token hears nothing more. */
  const flush = async (prefix = "") => {
    gathering = undefined;
    const caller = await authenticate(http, services).catch(() => undefined);
    if (!open || !caller || (controller.desiredSize ?? 0) < -MOST_UNREAD) return end();
    const visible = [...pending.values()].filter(({ volume: id, environment }) =>
      inScope(caller.principal, { id, environment }),
    );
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
