import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import { z } from "zod";
import { recordRefusal } from "../../auth/audit.ts";
import { signInWithClaims } from "../../auth/sso/sign-in.ts";
import { messageOf, NotFoundError } from "../../core/errors.ts";
import type { SignOnFailure } from "../../core/wire/session.ts";
import { cookieOptions, publicAddress, setSessionCookie } from "../cookies.ts";
import { addressOf } from "../gate.ts";
import { parseJson } from "../request-body.ts";
import { defineRoute, type HttpContext } from "../route.ts";
import type { Services } from "../services.ts";
import { rawTarget, validate } from "../validation.ts";

const START = "/session/sso";
const CALLBACK = "/session/sso/callback";
const ATTEMPT_SECONDS = 15 * 60;
/** A cookie holds about 4,000 bytes. */
const LONGEST_NEXT = 2000;

const savedAttempt = z.object({ nonce: z.string(), verifier: z.string(), next: z.string().optional() });

/** One for each attempt, so that two tabs do not undo each other. It is all the state there is, so any server can finish. */
const attemptCookie = (state: string) => `tome_sso_${state}`;

function attemptOptions(http: HttpContext, services: Services) {
  return { ...cookieOptions(http, services), path: `${services.basePath}/api/v1${CALLBACK}`, maxAge: ATTEMPT_SECONDS };
}

function takeAttempt(http: HttpContext, services: Services, state = "") {
  const saved = /^[\w-]+$/.test(state) ? getCookie(http, attemptCookie(state)) : undefined;
  if (!saved) return undefined;
  deleteCookie(http, attemptCookie(state), attemptOptions(http, services));
  return { state, ...validate(savedAttempt, parseJson(Buffer.from(saved, "base64url")), "cookie") };
}

function providerOf({ auth }: Services) {
  if (auth.provider) return auth.provider;
  throw new NotFoundError("Single sign-on is not set up on this server.", { hint: "Sign in with a token." });
}

function redirect(http: HttpContext, location: string): Response {
  return http.body(null, 303, { location, "cache-control": "no-store", "referrer-policy": "no-referrer" });
}

/** Every attempt ends on the sign-in page, which alone decides whether `next` is safe to go to. */
function toSignInPage(http: HttpContext, { basePath }: Services, next?: string, error?: SignOnFailure): Response {
  const query = new URLSearchParams({ ...(next && { next }), ...(error && { error }) });
  return redirect(http, `${basePath}/login?${query}`);
}

/** Not the error itself: the library attaches the provider's whole answer, tokens included. */
function logFailure({ log }: Services, error: unknown): void {
  const { code, error: refusal, error_description: description, cause } = Object(error);
  const reason = [error, cause].flatMap((part) => (part instanceof Error ? messageOf(part) : [])).join(": ");
  log.warn({ reason, code, refusal, description }, "single sign-on failed");
}

export const singleSignOnRoutes = [
  defineRoute({
    name: "session.singleSignOn",
    method: "GET",
    path: START,
    summary: "Start single sign-on",
    description: "Sends a browser to the OpenID Connect provider.",
    permission: "public",
    query: z.object({ next: z.string().optional().describe("The dashboard page to return to") }),
    status: 303,
    async handle({ http, services, query }) {
      const provider = providerOf(services);
      const next = Buffer.byteLength(query.next ?? "") > LONGEST_NEXT ? undefined : query.next;
      try {
        const { url, attempt } = await provider.begin(`${publicAddress(http, services)}/api/v1${CALLBACK}`);
        const { state, ...secrets } = attempt;
        const saved = Buffer.from(JSON.stringify({ ...secrets, next })).toString("base64url");
        setCookie(http, attemptCookie(state), saved, attemptOptions(http, services));
        return redirect(http, url.href);
      } catch (error) {
        logFailure(services, error);
        return toSignInPage(http, services, next, "unreachable");
      }
    },
  }),

  defineRoute({
    name: "session.singleSignOnCallback",
    method: "GET",
    path: CALLBACK,
    summary: "Finish single sign-on",
    description: "The redirect address to register with the provider.",
    permission: "public",
    query: z.object({ state: z.string().optional(), code: z.string().optional(), error: z.string().optional() }),
    status: 303,
    async handle({ http, services, query }) {
      const provider = providerOf(services);
      const attempt = takeAttempt(http, services, query.state);
      if (!attempt) return toSignInPage(http, services, undefined, "expired");
      const callback = new URL(`${publicAddress(http, services)}/api/v1${CALLBACK}?${rawTarget(http).query}`);
      const claims = await provider.finish(callback, attempt).catch((error) => logFailure(services, error));
      if (!claims) {
        await recordRefusal(services.auth, addressOf(http), { reason: "single sign-on did not complete" });
        return toSignInPage(http, services, attempt.next, query.error === "access_denied" ? "denied" : "failed");
      }
      const session = await signInWithClaims(services.auth, provider.settings, claims, addressOf(http));
      if (session) setSessionCookie(http, services, session);
      return toSignInPage(http, services, attempt.next, session ? undefined : "no-role");
    },
  }),
];
