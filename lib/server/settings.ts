import { resolve } from "node:path";
import envPaths from "env-paths";
import type { AuthSettings } from "../auth/auth.ts";
import { InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { HOUR } from "../core/time.ts";
import { type Capacity, readCapacity } from "./capacity.ts";
import { badSetting, countSetting, type Environment, numberSetting, urlSetting } from "./setting-values.ts";
import { readSingleSignOn } from "./sso-settings.ts";

export interface Settings extends AuthSettings, Capacity {
  data: string;
  databaseUrl: string | undefined;
  storageUrl: string | undefined;
  routesFile: string | undefined;
  publicUrl: URL | undefined;
  basePath: string;
  /** How many proxies stand in front, each adding to X-Forwarded-For. */
  proxies: number;
  logLevel: string;
}

const SHORTEST_ADMIN_TOKEN = 24;
const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];

function readAdminToken(env: Environment): string | undefined {
  const token = env.TOME_ADMIN_TOKEN?.trim() || undefined;
  if (!token || token.length >= SHORTEST_ADMIN_TOKEN) return token;
  throw new InvalidArgumentError(`TOME_ADMIN_TOKEN needs ${SHORTEST_ADMIN_TOKEN} characters or more.`);
}

/** `/tome`, however its slashes were written, or nothing. */
export function normalBasePath(text = ""): string {
  return text.replace(/^\/*(?=[^/])/, "/").replace(/\/+$/, "");
}

function readPublicUrl(env: Environment): URL | undefined {
  const url = urlSetting(env, "TOME_PUBLIC_URL");
  const path = normalBasePath(url?.pathname);
  if (path === "" || path === normalBasePath(env.TOME_BASE_PATH)) return url;
  throw new InvalidArgumentError(
    `TOME_PUBLIC_URL has the sub-path ${quoted(path)}, which needs a build with TOME_BASE_PATH set to it.`,
  );
}

function readLogLevel(env: Environment): string {
  // On a terminal, a line for each request would bury the sign-in link.
  const level = env.TOME_LOG_LEVEL?.toLowerCase() || (process.stderr.isTTY ? "warn" : "info");
  if (LOG_LEVELS.includes(level)) return level;
  throw badSetting("TOME_LOG_LEVEL", level, `one of ${LOG_LEVELS.join(", ")}`);
}

/** The server's settings, from the environment. `data` is the --data flag, which goes before TOME_DATA. */
export function readSettings(env: Environment, data?: string): Settings {
  const sessionHours = numberSetting(env, "TOME_SESSION_HOURS", 0.001, 8760);
  return {
    data: resolve(data || env.TOME_DATA || envPaths("tome", { suffix: "" }).data),
    databaseUrl: env.TOME_DATABASE_URL?.trim() || undefined,
    storageUrl: env.TOME_STORAGE_URL?.trim() || undefined,
    routesFile: env.TOME_ROUTES || undefined,
    adminToken: readAdminToken(env),
    sessionMilliseconds: sessionHours && sessionHours * HOUR,
    singleSignOn: readSingleSignOn(env),
    publicUrl: readPublicUrl(env),
    basePath: normalBasePath(env.TOME_BASE_PATH),
    proxies: countSetting(env, "TOME_PROXIES", 0, 10) ?? 0,
    logLevel: readLogLevel(env),
    ...readCapacity(env),
  };
}
