import type { Logger } from "pino";
import type { Auth } from "../auth/auth.ts";
import type { Engine } from "../engine/engine.ts";

/** What the routes work with. */
export interface Services {
  engine: Engine;
  auth: Auth;
  log: Logger;
  /** The address that users see, when it is not the one that requests name. */
  publicUrl: URL | undefined;
  /** The sub-path that everything is served under, such as `/tome`, or nothing. */
  basePath: string;
  /** The OpenAPI document as JSON, and as a page. */
  documents(): Promise<{ openApi: string; reference: string }>;
  /** The metrics, in Prometheus's text format. */
  metrics(): Promise<string>;
  /** Fails unless the database and the pack store answer. */
  probeStores(): Promise<void>;
  /** Where the single-file CLI is. */
  cliFile: string;
  /** Aborted when the server begins to shut down. */
  closing: AbortSignal;
}
