import type { Page } from "../core/wire/common.ts";
import type { CheckReport, CheckRequest, CollectionReport } from "../core/wire/maintenance.ts";
import type { SessionInfo, SignInLink } from "../core/wire/session.ts";
import type { EnvironmentInfo, NewVolume, VolumeInfo, VolumesQuery } from "../core/wire/volumes.ts";
import { AccessClient } from "./access-client.ts";
import { type CallOptions, Connection, type ConnectionOptions } from "./connection.ts";
import { VolumeClient } from "./volume-client.ts";

/** The HTTP API, one method for each route. It runs in the browser and in Node. */
export class ApiClient {
  readonly connection: Connection;
  /** Tokens, people, the audit log, and signing a program in. */
  readonly access: AccessClient;

  constructor(options: ConnectionOptions) {
    this.connection = new Connection(options);
    this.access = new AccessClient(this.connection);
  }

  /** The routes of one volume, given by id, or by name and environment. */
  volume(idOrName: string, environment?: string): VolumeClient {
    return new VolumeClient(this.connection, idOrName, environment);
  }

  listVolumes(query: VolumesQuery = {}, options?: CallOptions): Promise<Page<VolumeInfo>> {
    return this.connection.json("GET", "/volumes", { ...options, query });
  }

  createVolume(volume: NewVolume, environment?: string, options?: CallOptions): Promise<VolumeInfo> {
    return this.connection.json("POST", "/volumes", { ...options, json: volume, query: { env: environment } });
  }

  listEnvironments(options?: CallOptions): Promise<Page<EnvironmentInfo>> {
    return this.connection.json("GET", "/environments", options);
  }

  session(options?: CallOptions): Promise<SessionInfo> {
    return this.connection.json("GET", "/session", options);
  }

  /** Exchanges a token, or a one-time link's secret, for the sign-in cookie. */
  signIn(token: string, options?: CallOptions): Promise<SessionInfo> {
    return this.connection.json("POST", "/session", { retries: 0, ...options, json: { token } });
  }

  signOut(options?: CallOptions): Promise<void> {
    return this.connection.json("DELETE", "/session", options);
  }

  createSignInLink(options?: CallOptions): Promise<SignInLink> {
    return this.connection.json("POST", "/session/links", options);
  }

  check(request: CheckRequest, environment?: string, options?: CallOptions): Promise<CheckReport> {
    const query = { env: environment };
    return this.connection.json("POST", "/check", { stallTimeout: 0, ...options, json: request, query });
  }

  collect(request: { dryRun?: boolean }, options?: CallOptions): Promise<CollectionReport> {
    return this.connection.json("POST", "/gc", { stallTimeout: 0, ...options, json: request });
  }

  /** Server-sent events: `ready` once connected, then a `VolumeEvent` in each message. */
  eventsUrl(): string {
    return this.connection.href("/events");
  }
}
