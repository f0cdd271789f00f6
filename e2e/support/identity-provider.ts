import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Page } from "@playwright/test";
import Provider from "oidc-provider";
import { randomText } from "../../lib/core/names.ts";

const CLIENT = { client_id: "tome", client_secret: `${randomText(32)}+/=` };

const LOGIN_PAGE = `<!doctype html><title>Provider</title><link rel="icon" href="data:,">
  <form><label>Account <input name="account"></label><button>Log in</button><button name="cancel">Cancel</button></form>`;

/** Ours, because the library's own pages fetch a font from the internet. */
async function interact(provider: Provider, request: IncomingMessage, response: ServerResponse) {
  const form = new URL(request.url, provider.issuer).searchParams;
  const accountId = form.get("account");
  if (form.has("cancel")) return provider.interactionFinished(request, response, { error: "access_denied" });
  if (!accountId) return response.setHeader("content-type", "text/html").end(LOGIN_PAGE);
  const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
  grant.addOIDCScope("openid email profile");
  const result = { login: { accountId }, consent: { grantId: await grant.save() } };
  return provider.interactionFinished(request, response, result);
}

/** A real OpenID Connect provider that insists on PKCE. It is on localhost, so to a browser it is another site. */
export async function startIdentityProvider() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://localhost:${(server.address() as AddressInfo).port}`;
  /** Further claims, by account. */
  const accounts: Record<string, object> = {};
  return {
    accounts,
    env: {
      TOME_OIDC_ISSUER: issuer,
      TOME_OIDC_CLIENT_ID: CLIENT.client_id,
      TOME_OIDC_CLIENT_SECRET: CLIENT.client_secret,
      TOME_OIDC_NAME: "Example ID",
      TOME_OIDC_ADMINS: "group:storage",
      TOME_OIDC_EDITORS: "editor@example.com",
    },
    /** Registers Tome as a client, once its address is known. */
    register(tomeUrl: string) {
      const provider = new Provider(issuer, {
        clients: [{ ...CLIENT, redirect_uris: [`${tomeUrl}/api/v1/session/sso/callback`] }],
        jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
        cookies: { keys: [randomText(32)] },
        claims: { email: ["email", "email_verified"], profile: ["groups"] },
        features: { devInteractions: { enabled: false } },
        pkce: { required: () => true },
        ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
        renderError: (context, error) => Object.assign(context, { body: error }),
        findAccount: (_context, sub) => ({
          accountId: sub,
          claims: () => ({ sub, email: `${sub}@example.com`, email_verified: true, ...accounts[sub] }),
        }),
      });
      const toProvider = provider.callback();
      server.on("request", (request, response) =>
        request.url.startsWith("/interaction/") ? interact(provider, request, response) : toProvider(request, response),
      );
    },
    stop: () => server.close().closeAllConnections(),
  };
}

export const singleSignOnLink = (page: Page) => page.getByRole("link", { name: "Continue with Example ID" });

/** From Tome's sign-in page, through the provider's. */
export async function signOnAs(page: Page, account: string) {
  await singleSignOnLink(page).click();
  await page.getByLabel("Account", { exact: true }).fill(account);
  await page.getByRole("button", { name: "Log in" }).click();
}
