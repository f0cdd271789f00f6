import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { Secret } from "../auth/auth.ts";
import { PermissionDeniedError } from "../core/errors.ts";
import type { HttpContext } from "./route.ts";
import type { Services } from "./services.ts";

export const SESSION_COOKIE = "tome_session";

export function readSessionCookie(http: HttpContext): string | undefined {
  return getCookie(http, SESSION_COOKIE);
}

export function setSessionCookie(http: HttpContext, { publicUrl }: Services, { secret, expiresAt }: Secret): void {
  const secure = publicUrl?.protocol === "https:" || http.req.header("x-forwarded-proto") === "https";
  const expires = expiresAt === null ? undefined : new Date(expiresAt);
  setCookie(http, SESSION_COOKIE, secret, { httpOnly: true, sameSite: "Lax", path: "/", secure, expires });
}

export function clearSessionCookie(http: HttpContext): void {
  deleteCookie(http, SESSION_COOKIE, { path: "/" });
}

/** Browsers attach the cookie for any page of the same site, so a write must also come from the dashboard's origin. */
export function checkOrigin(http: HttpContext, { publicUrl }: Services): void {
  const site = http.req.header("sec-fetch-site");
  const origin = http.req.header("origin");
  const ownHosts = [publicUrl?.host, http.req.header("host"), http.req.header("x-forwarded-host")];
  // Plain-HTTP pages get no Sec-Fetch-Site. A request with neither header is not a page's.
  const own = site
    ? site === "same-origin"
    : !origin || (URL.canParse(origin) && ownHosts.includes(new URL(origin).host));
  if (own) return;
  throw new PermissionDeniedError("A write that uses the sign-in cookie must come from the dashboard's own origin.", {
    hint: "Behind a proxy, pass on the Host header or set TOME_PUBLIC_URL.",
  });
}
