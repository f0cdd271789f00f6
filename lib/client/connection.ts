import { hasCode, messageOf, systemCode, TomeError, UnavailableError } from "../core/errors.ts";
import { randomText } from "../core/names.ts";
import { SECOND, sleep } from "../core/time.ts";
import { Outage } from "./outage.ts";
import { readError, readJson } from "./responses.ts";
import { fetchTransport, type RequestBody, type Transport, type TransportResponse } from "./transport.ts";

export interface ConnectionOptions {
  /** The server's address, with its sub-path if it has one. */
  url: string;
  /** Without one, a browser's sign-in cookie is used. */
  token?: string | undefined;
  /** How often a request is tried again while the server cannot be reached. Unset, an `Outage` is waited out too. */
  retries?: number | undefined;
  /** How long a request may move no bytes before it is given up, in milliseconds. */
  stallTimeout?: number | undefined;
  transport?: Transport | undefined;
}

export interface CallOptions {
  signal?: AbortSignal | undefined;
  retries?: number | undefined;
  /** 0 waits for ever. */
  stallTimeout?: number | undefined;
  /** Lets the caller's own retries of a write apply once, as the connection's do. */
  idempotencyKey?: string | undefined;
  /** Called with the body bytes that the current attempt has sent. */
  onSent?: ((bytes: number) => void) | undefined;
}

export type Query = Record<string, string | number | boolean | string[] | null | undefined>;

export interface Call extends CallOptions {
  query?: Query;
  json?: unknown;
  body?: RequestBody;
  headers?: Record<string, string>;
}

const DEFAULT_RETRIES = 6;
const DEFAULT_STALL_TIMEOUT = 60 * SECOND;

/** Whether the same request may succeed later. */
export function isTransient(error: unknown): error is TomeError {
  return hasCode(error, "Unavailable", "RateLimited");
}

/** The pause before retry number `attempt`, from 0. Jitter keeps many clients from returning at once. */
export function backoff(attempt: number): number {
  return Math.min(200 * 2 ** attempt, 8 * SECOND) * (0.75 + Math.random() / 2);
}

/** Requests to one server, with sign-in, stall detection, retries and typed errors. */
export class Connection {
  readonly url: string;
  readonly #options: ConnectionOptions;

  constructor(options: ConnectionOptions) {
    this.url = options.url.replace(/\/+$/, "");
    this.#options = options;
  }

  /** The full address of a route under `/api/v1`. */
  href(route: string, query: Query = {}): string {
    const search = new URLSearchParams();
    for (const [name, value] of Object.entries(query)) {
      for (const item of [value ?? []].flat()) search.append(name, String(item));
    }
    return `${this.url}/api/v1${route}${search.size > 0 ? `?${search}` : ""}`;
  }

  json<Answer>(method: string, route: string, call: Call = {}): Promise<Answer> {
    return this.request(method, route, call, readJson<Answer>);
  }

  /** Sends a request and hands a successful answer to `read`, which runs again if the answer breaks off. */
  async request<Answer>(
    method: string,
    route: string,
    call: Call,
    read: (response: TransportResponse) => Promise<Answer>,
  ): Promise<Answer> {
    const headers = { ...call.headers };
    if (this.#options.token) headers.authorization = `Bearer ${this.#options.token}`;
    // Shows that a write with the cookie is the dashboard's own, even behind a proxy that hides the Host.
    else if (method !== "GET") headers["x-requested-with"] = "tome";
    if (method !== "GET") headers["idempotency-key"] = call.idempotencyKey ?? randomText();
    if (call.json !== undefined) headers["content-type"] = "application/json";
    const body = call.json === undefined ? call.body : JSON.stringify(call.json);
    const request = { url: this.href(route, call.query), method, headers, body };
    const retries = call.retries ?? this.#options.retries;
    const outage = retries === undefined ? new Outage() : undefined;

    for (let attempt = 0; ; ) {
      try {
        return await this.#attempt(request, call, read);
      } catch (error) {
        if (await outage?.waitOut(error, call.signal)) continue;
        if (attempt >= (retries ?? DEFAULT_RETRIES) || !isTransient(error)) throw error;
        await sleep(Math.max(backoff(attempt++), Math.min(error.retryAfterSeconds ?? 0, 10) * SECOND), call.signal);
      }
    }
  }

  async #attempt<Answer>(
    request: Omit<Parameters<Transport>[0], "signal" | "onSent">,
    { signal, onSent, stallTimeout = this.#options.stallTimeout ?? DEFAULT_STALL_TIMEOUT }: Call,
    read: (response: TransportResponse) => Promise<Answer>,
  ): Promise<Answer> {
    signal?.throwIfAborted();
    const controller = new AbortController();
    const abort = () => controller.abort(signal?.reason);
    signal?.addEventListener("abort", abort);

    let timer: ReturnType<typeof setTimeout> | undefined;
    let ended = false;
    const expectProgress = () => {
      clearTimeout(timer);
      if (ended || stallTimeout === 0) return;
      const stalled = () => this.#unavailable(`nothing moved for ${stallTimeout / SECOND} s`);
      timer = setTimeout(() => controller.abort(stalled()), stallTimeout);
    };
    const failure = (error: unknown) => {
      if (controller.signal.aborted) return controller.signal.reason;
      if (error instanceof TomeError) return error;
      const cause = (error as Error).cause ?? error;
      return this.#unavailable(systemCode(cause) ?? messageOf(cause), error);
    };
    // The clock runs only while we wait for the server: a slow reader is not a stall.
    async function* watched(body: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      try {
        expectProgress();
        for await (const chunk of body) {
          clearTimeout(timer);
          yield chunk;
          expectProgress();
        }
        clearTimeout(timer);
      } catch (error) {
        throw failure(error);
      }
    }

    try {
      expectProgress();
      const sent = (bytes: number) => {
        expectProgress();
        onSent?.(bytes);
      };
      const transport = this.#options.transport ?? fetchTransport;
      const raw = await transport({ ...request, signal: controller.signal, onSent: sent }).catch((error) => {
        throw failure(error);
      });
      const response = { ...raw, body: watched(raw.body) };
      if (raw.status >= 300) throw await readError(response);
      return await read(response);
    } catch (error) {
      controller.abort();
      throw error;
    } finally {
      ended = true;
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }

  #unavailable(reason: string, cause?: unknown): UnavailableError {
    return new UnavailableError(`The connection to ${this.url || "the server"} failed: ${reason}.`, {
      hint: "Check the network and that the server is running, then try again.",
      cause,
    });
  }
}
