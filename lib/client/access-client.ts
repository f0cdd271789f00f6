import type { AuditEvent, AuditQuery } from "../core/wire/audit.ts";
import type { Page, PageQuery } from "../core/wire/common.ts";
import type { DefaultsChanges, VolumeDefaults } from "../core/wire/defaults.ts";
import type { LoginClaim, LoginOutcome, StartedLogin } from "../core/wire/logins.ts";
import type { NewPerson, PersonChanges, PersonInfo } from "../core/wire/people.ts";
import type { SignInMethods } from "../core/wire/session.ts";
import type { CreatedToken, NewToken, TokenInfo } from "../core/wire/tokens.ts";
import type { CallOptions, Connection } from "./connection.ts";

// The server keeps no answer that holds a secret, so it could not give one again to a retry.
const ONCE = { retries: 0 };

/** The routes about who may do what. */
export class AccessClient {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  tokens(query: PageQuery = {}, options?: CallOptions): Promise<Page<TokenInfo>> {
    return this.#connection.json("GET", "/tokens", { ...options, query });
  }

  /** Volumes given by name are looked up in the token's environment, or else in `lookIn`. */
  createToken(token: NewToken, lookIn?: string): Promise<CreatedToken> {
    return this.#connection.json("POST", "/tokens", { ...ONCE, json: token, query: { env: lookIn } });
  }

  revokeToken(idOrName: string): Promise<void> {
    return this.#connection.json("DELETE", `/tokens/${encodeURIComponent(idOrName)}`);
  }

  people(query: PageQuery = {}, options?: CallOptions): Promise<Page<PersonInfo>> {
    return this.#connection.json("GET", "/people", { ...options, query });
  }

  addPerson(person: NewPerson): Promise<PersonInfo> {
    return this.#connection.json("POST", "/people", { json: person });
  }

  changePerson(idOrName: string, changes: PersonChanges): Promise<PersonInfo> {
    return this.#connection.json("PATCH", `/people/${encodeURIComponent(idOrName)}`, { json: changes });
  }

  removePerson(idOrName: string): Promise<void> {
    return this.#connection.json("DELETE", `/people/${encodeURIComponent(idOrName)}`);
  }

  createPersonalToken(idOrName: string): Promise<CreatedToken> {
    return this.#connection.json("POST", `/people/${encodeURIComponent(idOrName)}/tokens`, ONCE);
  }

  audit(query: AuditQuery = {}, options?: CallOptions): Promise<Page<AuditEvent>> {
    return this.#connection.json("GET", "/audit", { ...options, query });
  }

  defaults(options?: CallOptions): Promise<VolumeDefaults> {
    return this.#connection.json("GET", "/defaults", options);
  }

  changeDefaults(changes: DefaultsChanges): Promise<VolumeDefaults> {
    return this.#connection.json("PATCH", "/defaults", { json: changes });
  }

  signInMethods(options?: CallOptions): Promise<SignInMethods> {
    return this.#connection.json("GET", "/session/methods", options);
  }

  /** Where to send a browser. It comes back to the dashboard's page `next`. */
  singleSignOnUrl(next?: string): string {
    return this.#connection.href("/session/sso", { next });
  }

  startLogin(options?: CallOptions): Promise<StartedLogin> {
    return this.#connection.json("POST", "/logins", options);
  }

  answerLogin(code: string, approve: boolean): Promise<void> {
    return this.#connection.json("PUT", `/logins/${encodeURIComponent(code)}`, { json: { approve } });
  }

  claimLogin(claim: LoginClaim, options?: CallOptions): Promise<LoginOutcome> {
    return this.#connection.json("POST", "/logins/token", { ...options, json: claim });
  }
}
