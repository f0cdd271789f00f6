import type { Configuration } from "openid-client";
import type { Claims, RoleRules } from "./rules.ts";

export interface ProviderSettings extends RoleRules {
  issuer: URL;
  clientId: string;
  /** Without one, Tome is a public client and PKCE alone protects the code. */
  clientSecret: string | undefined;
  scopes: string;
  /** For the sign-in button. */
  name: string;
}

/** What the browser keeps between leaving for the provider and coming back. */
export interface Attempt {
  state: string;
  nonce: string;
  verifier: string;
}

const TIMEOUT_SECONDS = 10;

const load = () => import("openid-client");

/** An OpenID Connect provider, spoken to by the code flow with PKCE. */
export class Provider {
  readonly settings: ProviderSettings;
  #configuration: Promise<Configuration> | undefined;

  constructor(settings: ProviderSettings) {
    this.settings = settings;
  }

  async begin(callback: string): Promise<{ url: URL; attempt: Attempt }> {
    const oidc = await load();
    const attempt = { state: oidc.randomState(), nonce: oidc.randomNonce(), verifier: oidc.randomPKCECodeVerifier() };
    const url = oidc.buildAuthorizationUrl(await this.#configure(), {
      redirect_uri: callback,
      scope: this.settings.scopes,
      state: attempt.state,
      nonce: attempt.nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(attempt.verifier),
      code_challenge_method: "S256",
    });
    return { url, attempt };
  }

  /** The person's claims, given the address that the provider sent them back to. */
  async finish(callback: URL, { state, nonce, verifier }: Attempt): Promise<Claims> {
    const oidc = await load();
    const configuration = await this.#configure();
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier, idTokenExpected: true };
    const tokens = await oidc.authorizationCodeGrant(configuration, callback, checks);
    const claims = tokens.claims();
    if (!claims) throw new Error("The provider sent no ID token.");
    if (!configuration.serverMetadata().userinfo_endpoint) return claims;
    // Many providers keep the email address and groups out of the ID token.
    return { ...(await oidc.fetchUserInfo(configuration, tokens.access_token, claims.sub)), ...claims };
  }

  /** On first use, so that the server starts, and tokens work, while the provider is away. */
  #configure(): Promise<Configuration> {
    this.#configuration ??= this.#discover().catch((error) => {
      this.#configuration = undefined;
      throw error;
    });
    return this.#configuration;
  }

  async #discover(): Promise<Configuration> {
    const oidc = await load();
    const { issuer, clientId, clientSecret } = this.settings;
    const authentication: Parameters<typeof oidc.discovery>[3] = (server, ...request) => {
      const methods = server.token_endpoint_auth_methods_supported;
      const method =
        methods?.includes("client_secret_basic") === false ? oidc.ClientSecretPost : oidc.ClientSecretBasic;
      return (clientSecret ? method(clientSecret) : oidc.None())(server, ...request);
    };
    const execute = issuer.protocol === "http:" ? [oidc.allowInsecureRequests] : [];
    return oidc.discovery(issuer, clientId, undefined, authentication, { execute, timeout: TIMEOUT_SECONDS });
  }
}
