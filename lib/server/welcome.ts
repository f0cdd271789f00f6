import type { Auth } from "../auth/auth.ts";
import { identify } from "../auth/authenticate.ts";
import { createFirstAdmin } from "../auth/built-in-admin.ts";
import { createLink } from "../auth/sessions.ts";
import { messageOf } from "../core/errors.ts";
import { readSavedLogin, savedLoginPath, writeSavedLogin } from "../core/node/saved-login.ts";
import type { Runtime } from "./runtime.ts";
import type { Settings } from "./settings.ts";

/** Whoever starts the server through npm, as in a checkout, has the CLI that way too. */
const CLI = process.env.npm_command ? "npx tome" : "tome";

const isLoopback = (url: string) => /^https?:\/\/(127\.|localhost\b|\[::1\])/.test(url);

async function saveFirstLogin(url: string, token: string): Promise<string> {
  const other = readSavedLogin()?.url;
  if (other && !isLoopback(other)) {
    return `The CLI stays signed in to ${other}. To switch: ${CLI} admin token | ${CLI} login ${url}`;
  }
  writeSavedLogin({ url, token });
  return `The CLI is signed in too (${savedLoginPath()}). Try: ${CLI} list`;
}

/** A server that comes back on another port takes its own saved login with it. */
async function followPort(auth: Auth, url: string): Promise<void> {
  const saved = readSavedLogin();
  if (!saved || saved.url === url || !isLoopback(saved.url)) return;
  if (await identify(auth, saved.token, "token")) writeSavedLogin({ url, token: saved.token });
}

/** The database's URL is left out, since it may hold a password. */
function placesOf({ data, databaseUrl, storageUrl }: Settings): string {
  return [...new Set([databaseUrl ? "PostgreSQL" : data, storageUrl ?? data])].join(" and ");
}

/** What to tell whoever started the server. A first start also creates the admin and signs the CLI in. */
export async function welcome({ services: { auth }, settings }: Runtime, url: string): Promise<string> {
  const lines = [`Tome is serving at ${url}`, `Data: ${placesOf(settings)}`, ""];
  const first = await createFirstAdmin(auth);
  const admin = first && (await identify(auth, first, "token"));
  if (!first || !admin) {
    await followPort(auth, url).catch(() => {});
    const ways = `\`${CLI} dashboard\` opens a signed-in page; \`${CLI} admin token\` recovers access.`;
    return [...lines, ways, ""].join("\n");
  }
  const link = await createLink(auth, admin);
  const address = settings.publicUrl ? settings.publicUrl.origin + settings.basePath : url;
  const login = await saveFirstLogin(url, first).catch(
    (error) => `The CLI's login was not saved (${messageOf(error)}). \`${CLI} admin token\` gives a token.`,
  );
  return [
    ...lines,
    "Sign in as the admin with this link, which works once:",
    `  ${address}/login#token=${link.secret}`,
    login,
    "",
  ].join("\n");
}
