import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { Secret } from "../auth/secrets.ts";
import { PermissionDeniedError } from "../core/errors.ts";
import { SECOND } from "../core/time.ts";
import type { HttpContext } from "./route.ts";
import type { Services } from "./services.ts";

export const SESSION_COOKIE = "tome_session";

/** The server's address as the caller sees it, with its sub-path and no final slash. */
export function publicAddress(http: HttpContext, { publicUrl, basePath }: Services): string {
  if (publicUrl) return publicUrl.origin + basePath;
  const first = (header: string) => http.req.header(header)?.split(",", 1)[0];
  const scheme = first("x-forwarded-proto") === "https" ? "https" : "http";
  return `${scheme}://${first("x-forwarded-host") ?? first("host")}${basePath}`;
}

export function cookieOptions(http: HttpContext, services: Services) {
  const secure = publicAddress(http, services).startsWith("https:");
  return { httpOnly: true, sameSite: "Lax", path: services.basePath || "/", secure } as const;
}

export function readSessionCookie(http: HttpContext): string | undefined {
  return getCookie(http, SESSION_COOKIE);
}

export function setSessionCookie(http: HttpContext, services: Services, { secret, expiresAt }: Secret): void {
  // An age and not a date, since the browser's clock may be wrong.
  const maxAge = expiresAt === null ? undefined : Math.ceil((expiresAt - services.auth.db.now()) / SECOND);
  setCookie(http, SESSION_COOKIE, secret, { ...cookieOptions(http, services), maxAge });
}

export function clearSessionCookie(http: HttpContext, services: Services): void {
  deleteCookie(http, SESSION_COOKIE, cookieOptions(http, services));
}

function isOwnPage(http: HttpContext, { publicUrl }: Services): boolean {
  const site = http.req.header("sec-fetch-site");
  if (site) return site === "same-origin";
  // Plain-HTTP pages get no Sec-Fetch-Site. A request without an Origin either is not a page's.
  const origin = http.req.header("origin");
  if (!origin) return true;
  // Another origin could add this header only after a preflight, and none is ever granted.
  if (http.req.header("x-requested-with") === "tome") return true;
  const ownHosts = [publicUrl?.host, http.req.header("host"), http.req.header("x-forwarded-host")];
  return URL.canParse(origin) && ownHosts.includes(new URL(origin).host);
}

/** Browsers attach the cookie for any page of the same site, so a write must also come from the dashboard's origin. */
export function checkOrigin(http: HttpContext, services: Services): void {
  if (isOwnPage(http, services)) return;
  throw new PermissionDeniedError("A write that uses the sign-in cookie must come from the dashboard's own origin.", {
    hint: "Programs send `Authorization: Bearer TOKEN` instead.",
  });
}
