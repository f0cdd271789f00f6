import { createHash } from "node:crypto";
import { UnauthenticatedError } from "../core/errors.ts";
import { newId, randomText } from "../core/names.ts";
import { DAY, MINUTE } from "../core/time.ts";
import type { Database, Tables } from "../store/database.ts";
import { prepared } from "../store/prepared.ts";
import type { Principal } from "./principal.ts";

type Kind = Tables["tokens"]["kind"];

export interface Secret {
  secret: string;
  expiresAt: number | null;
}

const LIFETIMES = { token: null, session: 30 * DAY, link: 60 * MINUTE };

const hashOf = (secret: string) => createHash("sha256").update(secret).digest("hex");

const byHash = prepared((queries, { hash }: { hash: string }) =>
  queries.selectFrom("tokens").selectAll().where("hash", "=", hash),
);

/** Tokens, sign-in cookies and one-time links. Only their hashes are stored. */
export class Auth {
  readonly #db: Database;
  readonly #adminHash: string | undefined;

  constructor(db: Database, { adminToken }: { adminToken?: string | undefined } = {}) {
    this.#db = db;
    this.#adminHash = adminToken && hashOf(adminToken);
  }

  async authenticate(secret: string, kind: Kind): Promise<Principal | undefined> {
    const hash = hashOf(secret);
    const everywhere = { environment: null, volumes: null };
    if (kind === "token" && hash === this.#adminHash) {
      return { id: "admin", name: "admin", role: "admin", expiresAt: null, tokenId: "settings", ...everywhere };
    }
    const [row] = await byHash(this.#db.read, { hash });
    if (row?.kind !== kind || (row.expiresAt !== null && row.expiresAt <= this.#db.now())) return undefined;
    return { id: row.name, name: row.name, role: row.role, expiresAt: row.expiresAt, tokenId: row.id, ...everywhere };
  }

  /** Exchanges a token or a link's secret for a sign-in. A link works once. */
  async signIn(secret: string): Promise<Secret & { principal: Principal }> {
    const link = await this.authenticate(secret, "link");
    const source = link && (await this.revoke(link)) ? link : await this.authenticate(secret, "token");
    if (!source) {
      throw new UnauthenticatedError("That token or link is wrong, used or expired.", {
        hint: "`tome dashboard` makes a new link. On the server, `tome admin token` recovers access.",
      });
    }
    const session = await this.issue("session", source);
    return { ...session, principal: { ...source, expiresAt: session.expiresAt } };
  }

  async issue(kind: Kind, { name, role }: Pick<Principal, "name" | "role">): Promise<Secret> {
    const secret = `tome_${randomText(40)}`;
    const lifetime = LIFETIMES[kind];
    const expiresAt = lifetime === null ? null : this.#db.now() + lifetime;
    const row = { id: newId("to"), hash: hashOf(secret), kind, name, role, expiresAt };
    await this.#db.write("access", (tx) => tx.insertInto("tokens").values(row).execute());
    return { secret, expiresAt };
  }

  async revoke({ tokenId }: Principal): Promise<boolean> {
    const removed = await this.#db.write("access", (tx) =>
      tx.deleteFrom("tokens").where("id", "=", tokenId).returning("id").execute(),
    );
    return removed.length > 0;
  }

  issueAdminToken(): Promise<Secret> {
    return this.issue("token", { name: "admin", role: "admin" });
  }

  /** On an installation's first start, makes the admin and gives their token. */
  async createFirstAdmin(): Promise<Secret | undefined> {
    const existing = await this.#db.read.selectFrom("tokens").select("id").limit(1).executeTakeFirst();
    return existing ? undefined : this.issueAdminToken();
  }
}
