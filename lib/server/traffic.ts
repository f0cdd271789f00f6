import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { Exchange } from "../api/exchange.ts";
import { onAccessChange } from "../auth/auth.ts";
import { UnavailableError } from "../core/errors.ts";
import { KiB } from "../core/limits.ts";
import { SECOND } from "../core/time.ts";
import { clientAddress, logRequest, requestId } from "./request-log.ts";
import type { Runtime } from "./runtime.ts";

/** So much of each request is free, which keeps small ones going when large ones have taken all the memory. */
const FREE_BYTES = 128 * KiB;
/** A client that has stalled for this part of the idle time gives way to one that needs its memory. */
const PRESSED_PATIENCE = 1 / 12;

interface Flight extends Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  socket: Socket;
  startedAt: number;
  /** What it has asked for, the free part included. */
  claimed: number;
  moved: number;
  /** How long it has waited for its client. Time in which the server itself was held up does not count. */
  stalledFor: number;
}

const charge = (claimed: number) => (claimed > FREE_BYTES ? claimed : 0);

/** `bytesWritten` counts a whole block as soon as it is queued; only the handle knows how much of it has left. */
function bytesMoved(socket: Socket & { _handle?: { writeQueueSize?: number } }): number {
  return socket.bytesRead + socket.bytesWritten - (socket._handle?.writeQueueSize ?? 0);
}

/** As opposed to the server being busy, as it may be for minutes with a check or a large commit. */
function waitsForClient({ request, socket }: Flight): boolean {
  return socket.writableLength > 0 || (!request.complete && request.readableLength === 0);
}

/** Follows the API's requests from start to end: logs them, and ends those that stall or lose their access. */
export class Traffic {
  readonly #runtime: Runtime;
  readonly #flights = new Map<IncomingMessage, Flight>();
  readonly #counted = new WeakMap<Socket, { received: number; sent: number }>();
  readonly #sweeper: NodeJS.Timeout;
  readonly #unwatch: () => void;
  #reserved = 0;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    const interval = Math.min(SECOND, runtime.settings.idleMilliseconds / 20);
    this.#sweeper = setInterval(() => this.#sweep(interval), interval).unref();
    this.#unwatch = onAccessChange(runtime.services.auth, () => this.#recheck());
  }

  open(request: IncomingMessage, response: ServerResponse): Exchange {
    const { socket, headers } = request;
    const startedAt = performance.now();
    const flight: Flight = {
      id: requestId(headers["x-request-id"]),
      address: clientAddress(socket.remoteAddress, headers["x-forwarded-for"], this.#runtime.settings.proxies),
      reserve: (bytes) => this.#reserve(flight, bytes),
      request,
      response,
      socket,
      startedAt,
      claimed: 0,
      moved: -1,
      stalledFor: 0,
    };
    this.#flights.set(request, flight);
    response.setHeader("x-request-id", flight.id);
    response.on("close", () => this.#end(flight));
    return flight;
  }

  exchangeOf(request: object): Exchange | undefined {
    return this.#flights.get(request as IncomingMessage);
  }

  close(): void {
    clearInterval(this.#sweeper);
    this.#unwatch();
  }

  #end(flight: Flight): void {
    const { request, response, socket, startedAt } = flight;
    if (!this.#flights.delete(request)) return;
    this.#reserved -= charge(flight.claimed);
    const before = this.#counted.get(socket) ?? { received: 0, sent: 0 };
    const now = { received: socket.bytesRead, sent: socket.bytesWritten };
    this.#counted.set(socket, now);
    logRequest(this.#runtime.services.log, this.#runtime.metrics, flight, {
      method: request.method,
      status: response.writableFinished ? response.statusCode : 499,
      startedAt,
      received: now.received - before.received,
      sent: now.sent - before.sent,
    });
  }

  #reserve(flight: Flight, bytes: number): void {
    const more = charge(flight.claimed + bytes) - charge(flight.claimed);
    const { transferMemoryBytes, idleMilliseconds } = this.#runtime.settings;
    const fits = () => more === 0 || this.#reserved + more <= transferMemoryBytes;
    for (const other of fits() ? [] : this.#flights.values()) {
      const stalled = other !== flight && other.stalledFor > idleMilliseconds * PRESSED_PATIENCE;
      if (stalled && other.claimed > FREE_BYTES && !fits()) this.#cut(other, "stalled");
    }
    if (!fits()) {
      throw new UnavailableError("The server has too many large transfers under way.", {
        hint: "Try again shortly. TOME_TRANSFER_MEMORY_MIB raises the limit.",
        retryAfterSeconds: 2,
      });
    }
    if (!this.#flights.has(flight.request)) return;
    flight.claimed += bytes;
    this.#reserved += more;
  }

  /** Any byte counts as progress, so a slow client is never cut off, however long it takes. */
  #sweep(interval: number): void {
    for (const flight of this.#flights.values()) {
      // A request that was pipelined behind another hears nothing when its connection closes.
      if (flight.socket.destroyed) this.#end(flight);
      else {
        const moved = bytesMoved(flight.socket);
        flight.stalledFor = moved === flight.moved && waitsForClient(flight) ? flight.stalledFor + interval : 0;
        flight.moved = moved;
        if (flight.stalledFor > this.#runtime.settings.idleMilliseconds) this.#cut(flight, "stalled");
      }
    }
    this.#runtime.metrics.active.set(this.#flights.size);
    this.#runtime.metrics.reserved.set(this.#reserved);
  }

  /** Bytes must not go on moving for a token that has been revoked. Event streams see to this themselves. */
  #recheck(): void {
    for (const flight of this.#flights.values()) {
      const { answer } = flight.route ?? {};
      if (flight.request.complete && (typeof answer !== "string" || answer === "text/event-stream")) continue;
      flight.stillAllowed?.().then(
        (allowed) => allowed || this.#cut(flight, "revoked"),
        (error) => this.#runtime.services.log.warn({ err: error, id: flight.id }, "could not check access again"),
      );
    }
  }

  #cut(flight: Flight, reason: "stalled" | "revoked"): void {
    if (!this.#flights.has(flight.request)) return;
    this.#runtime.metrics.cut.inc({ reason });
    flight.error = reason;
    this.#end(flight);
    flight.socket.destroy();
  }
}
