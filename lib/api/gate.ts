import { inScope, type Principal, requireRole } from "../auth/principal.ts";
import { hasCode, UnauthenticatedError } from "../core/errors.ts";
import type { Role } from "../core/roles.ts";
import { findVolume, type Volume, volumeNotFound } from "../engine/volumes/volume.ts";
import { checkOrigin, readSessionCookie } from "./cookies.ts";
import type { Caller, HttpContext, Route } from "./route.ts";
import type { Services } from "./services.ts";

/** Who is calling: by the bearer token if there is one, and otherwise by the cookie. */
export async function authenticate(
  http: HttpContext,
  services: Services,
): Promise<Pick<Caller, "principal" | "browser">> {
  const token = /^Bearer +(.*)$/i.exec(http.req.header("authorization") ?? "")?.[1];
  const browser = token === undefined;
  const secret = token ?? readSessionCookie(http);
  if (secret === undefined) {
    throw new UnauthenticatedError("This needs a sign-in.", {
      hint: "Run `tome login URL`, or send the header `Authorization: Bearer TOKEN`.",
    });
  }
  const principal = await services.auth.authenticate(secret, browser ? "session" : "token");
  if (!principal) {
    throw browser
      ? new UnauthenticatedError("Your sign-in has lapsed.", { hint: "Sign in again." })
      : new UnauthenticatedError("The token is wrong, revoked or expired.", {
          hint: "Run `tome login URL`. On the server, `tome admin token` recovers access.",
        });
  }
  if (browser && http.req.method !== "GET" && http.req.method !== "HEAD") checkOrigin(http, services);
  return { principal, browser };
}

/** A volume outside the caller's scope is answered for exactly as one that does not exist. */
export async function findInScope(
  { engine }: Services,
  principal: Principal,
  idOrName: string,
  environment: string,
): Promise<Volume> {
  const scoped = principal.environment !== null || principal.volumes !== null;
  const volume = await findVolume(engine, idOrName, environment).catch((error) => {
    if (!scoped || !hasCode(error, "EnvironmentNotFound")) throw error;
  });
  if (!volume || !inScope(principal, volume)) throw volumeNotFound(idOrName, environment);
  return volume;
}

export function checkPermission(route: Route, needed: Role, principal: Principal, volume: Volume | undefined): void {
  const action = route.summary.replace(/^./, (first) => first.toLowerCase());
  requireRole(principal, (volume && route.relaxed?.(volume, principal)) ?? needed, action);
}
