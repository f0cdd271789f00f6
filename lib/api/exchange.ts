import type { Principal } from "../auth/principal.ts";
import type { Route } from "./route.ts";

/** One request, as the server follows it. The API fills in what it learns, for the log, the metrics and the guards. */
export interface Exchange {
  readonly id: string;
  readonly address: string | null;
  route?: Route;
  principal?: Principal;
  volume?: string;
  /** The code of the error that it was answered with. */
  error?: string;
  /** Asks the gate again, for a request that outlasts a change of access. */
  stillAllowed?(): Promise<boolean>;
  /** Claims memory that a slow client could keep in use, until the request ends. `Unavailable` if there is none. */
  reserve(bytes: number): void;
}
