import { hash } from "node:crypto";
import { DAY } from "../core/time.ts";
import type { Database, Queries } from "../store/database.ts";
import { Provider, type ProviderSettings } from "./sso/provider.ts";
import { Throttle } from "./throttle.ts";

export interface AuthSettings {
  adminToken?: string | undefined;
  sessionMilliseconds?: number | undefined;
  singleSignOn?: ProviderSettings | undefined;
}

/** What every function of this folder works on. */
export interface Auth {
  db: Database;
  adminHash: string | undefined;
  sessionMilliseconds: number;
  provider: Provider | undefined;
  throttle: Throttle;
  /** Tokens whose time of last use is being written. */
  touching: Set<string>;
}

/** The id and name of the person that every installation has. Nobody can demote or remove them. */
export const BUILT_IN_ADMIN = "admin";

const ACCESS = "access";

/** Secrets are long and random, so a fast hash is enough. */
export function hashOf(secret: string): string {
  return hash("sha256", secret);
}

export function createAuth(db: Database, { adminToken, sessionMilliseconds, singleSignOn }: AuthSettings = {}): Auth {
  return {
    db,
    adminHash: adminToken && hashOf(adminToken),
    sessionMilliseconds: sessionMilliseconds ?? 7 * DAY,
    provider: singleSignOn && new Provider(singleSignOn),
    throttle: new Throttle(),
    touching: new Set(),
  };
}

/** People and tokens change under one lock, so that nothing is issued from what is being revoked. */
export function writeAccess<Result>({ db }: Auth, work: (tx: Queries) => Promise<Result>): Promise<Result> {
  return db.write(ACCESS, work);
}

/** Has every server look again at the requests that it is in the middle of. */
export function announceAccessChange({ db }: Auth): void {
  db.notify(ACCESS, "changed");
}

/** Returns the way to stop. */
export function onAccessChange({ db }: Auth, listener: () => void): () => void {
  return db.listen(ACCESS, () => listener());
}
