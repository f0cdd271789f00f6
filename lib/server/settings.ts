import { resolve } from "node:path";
import envPaths from "env-paths";
import { InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";

export interface Settings {
  data: string;
  databaseUrl: string | undefined;
  storageUrl: string | undefined;
  routesFile: string | undefined;
  adminToken: string | undefined;
  publicUrl: URL | undefined;
  logLevel: string;
}

export type Environment = Record<string, string | undefined>;

const SHORTEST_ADMIN_TOKEN = 24;

function readPublicUrl(text: string | undefined): URL | undefined {
  if (!text) return undefined;
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return new URL(text);
  throw new InvalidArgumentError(`TOME_PUBLIC_URL is ${quoted(text)}, which is not an http:// or https:// address.`);
}

/** The server's settings, from the environment. `data` is the --data flag, which goes before TOME_DATA. */
export function readSettings(env: Environment, data?: string): Settings {
  const adminToken = env.TOME_ADMIN_TOKEN?.trim() || undefined;
  if (adminToken && adminToken.length < SHORTEST_ADMIN_TOKEN) {
    throw new InvalidArgumentError(`TOME_ADMIN_TOKEN needs ${SHORTEST_ADMIN_TOKEN} characters or more.`);
  }
  return {
    data: resolve(data || env.TOME_DATA || envPaths("tome", { suffix: "" }).data),
    databaseUrl: env.TOME_DATABASE_URL?.trim() || undefined,
    storageUrl: env.TOME_STORAGE_URL?.trim() || undefined,
    routesFile: env.TOME_ROUTES || undefined,
    adminToken,
    publicUrl: readPublicUrl(env.TOME_PUBLIC_URL),
    logLevel: env.TOME_LOG_LEVEL || "info",
  };
}
