import { identify } from "../auth/authenticate.ts";
import { inScope, type Principal, requireRole, requireUnscoped } from "../auth/principal.ts";
import { hasCode, UnauthenticatedError } from "../core/errors.ts";
import { isScoped, type Role, roleAllows } from "../core/roles.ts";
import { findVolume, type Volume, volumeNotFound } from "../engine/volumes/volume.ts";
import { checkOrigin, readSessionCookie } from "./cookies.ts";
import type { Caller, HttpContext, Route } from "./route.ts";
import type { Services } from "./services.ts";

export function addressOf(http: HttpContext): string | null {
  return http.env?.exchange?.address ?? null;
}

/** The bearer token if there is one, and otherwise the cookie. */
function credentialOf(http: HttpContext): { secret: string | undefined; browser: boolean } {
  const token = /^Bearer +(.*)$/i.exec(http.req.header("authorization") ?? "")?.[1];
  return { secret: token ?? readSessionCookie(http), browser: token === undefined };
}

/** Whom a request's credential stands for at this moment, which may be long after the request began. */
export async function currentPrincipal(http: HttpContext, { auth }: Services): Promise<Principal | undefined> {
  const { secret, browser } = credentialOf(http);
  return secret === undefined ? undefined : identify(auth, secret, browser ? "session" : "token", addressOf(http));
}

export async function authenticate(
  http: HttpContext,
  services: Services,
): Promise<Pick<Caller, "principal" | "browser">> {
  const { secret, browser } = credentialOf(http);
  if (secret === undefined) {
    throw new UnauthenticatedError("This needs a sign-in.", {
      hint: "Run `tome login URL`, or send the header `Authorization: Bearer TOKEN`.",
    });
  }
  const principal = await identify(services.auth, secret, browser ? "session" : "token", addressOf(http));
  if (!principal) {
    if (browser) throw new UnauthenticatedError("Your sign-in has lapsed.", { hint: "Sign in again." });
    services.auth.throttle.countFailure(addressOf(http), secret);
    throw new UnauthenticatedError("The token is wrong, revoked or expired.", {
      hint: "Run `tome login URL`. On the server, `tome admin token` recovers access.",
    });
  }
  if (http.env?.exchange) http.env.exchange.principal = principal;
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
  const volume = await findVolume(engine, idOrName, environment).catch((error) => {
    if (!isScoped(principal) || !hasCode(error, "EnvironmentNotFound")) throw error;
  });
  if (!volume || !inScope(principal, volume)) throw volumeNotFound(idOrName, environment);
  return volume;
}

export function checkPermission(route: Route, needed: Role, principal: Principal, volume: Volume | undefined): void {
  const least = (volume && route.relaxed?.(volume, principal)) ?? needed;
  if (!route.unscoped && roleAllows(principal.role, least)) return;
  const action = route.purpose ?? route.summary.replace(/^./, (first) => first.toLowerCase());
  requireRole(principal, least, action);
  if (route.unscoped) requireUnscoped(principal, action);
}

/** Notes for the server what was let in, so that it can log it and end it if access is taken away meanwhile. */
export function admit(http: HttpContext, services: Services, needed: Role, volume: Volume | undefined): void {
  const exchange = http.env?.exchange;
  if (!exchange) return;
  if (volume) exchange.volume = volume.id;
  exchange.stillAllowed = async () => {
    const principal = await currentPrincipal(http, services);
    return principal !== undefined && roleAllows(principal.role, needed);
  };
}
