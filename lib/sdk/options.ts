import type { Client } from "./client.ts";

export interface Abortable {
  signal?: AbortSignal | undefined;
}

export interface ClientOptions {
  /** The server's address. By default `TOME_URL`, then the saved login's. */
  url?: string | undefined;
  /** By default `TOME_TOKEN`, then the saved login's if that is for the same server. */
  token?: string | undefined;
  /** Where volume names are looked up. By default `TOME_ENV`, then `main`. */
  environment?: string | undefined;
  /** How often a request is tried again while the server cannot be reached. By default `TOME_RETRIES`, then 6. */
  retries?: number | undefined;
  /** How long a request may move no bytes, in milliseconds. By default `TOME_STALL_SECONDS`, then a minute. */
  stallTimeout?: number | undefined;
}

export interface ServerOptions {
  /** By default, a client for `TOME_URL` and `TOME_TOKEN`, or the saved login. */
  client?: Client | undefined;
  /** By default the client's. */
  environment?: string | undefined;
}

export interface FromNameOptions extends ServerOptions {
  createIfMissing?: boolean | undefined;
  /** The version to create, and the one that an existing volume must have. */
  version?: 1 | 2 | undefined;
}

export interface EphemeralOptions extends ServerOptions, Abortable {
  version?: 1 | 2 | undefined;
  quotaMiB?: number | undefined;
}

export interface CreateOptions extends EphemeralOptions {
  /** Answer with the volume of that name if there is one, whatever its settings. */
  allowExisting?: boolean | undefined;
  retentionDays?: number | undefined;
  labels?: Record<string, string> | undefined;
}

export interface ListOptions extends ServerOptions, Abortable {
  maxObjects?: number | undefined;
  /** A date, or an ISO 8601 date or time. */
  createdBefore?: Date | string | undefined;
  /** Only volumes with all these labels; `true` stands for any value. */
  labels?: Record<string, string | true> | undefined;
}

export interface DeleteOptions extends ServerOptions, Abortable {
  allowMissing?: boolean | undefined;
  /** Delete it even while it is mounted. */
  force?: boolean | undefined;
}

export interface RecursiveOptions extends Abortable {
  recursive?: boolean | undefined;
}

export interface ListingOptions extends RecursiveOptions {
  /** A retained commit to read; the head by default. */
  at?: number | undefined;
}
