import { type SavedLogin, writeSavedLogin } from "../core/node/saved-login.ts";
import { ServerApi } from "../sdk/server-api.ts";
import { note } from "./terminal.ts";

/** Saves a login once the server has accepted it, so a mistyped one never replaces one that works. */
export async function saveLogin(login: SavedLogin): Promise<void> {
  const { name, role } = await new ServerApi({ ...login, retries: 1 }).session();
  writeSavedLogin(login);
  note(`Logged in to ${login.url} as ${name} (${role}).`);
  for (const [variable, saved] of Object.entries({ TOME_URL: login.url, TOME_TOKEN: login.token })) {
    if ((process.env[variable] || saved) !== saved) note(`warning: ${variable} is set, and overrides the saved login.`);
  }
}
