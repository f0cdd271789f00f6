import { InvalidArgumentError, UnauthenticatedError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { readSavedLogin } from "../core/node/saved-login.ts";

/** A server's address in one spelling, so that two can be compared. */
export function parseServerUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol)) {
    throw new InvalidArgumentError(`${quoted(text)} is not a server's address.`, {
      hint: "Give it with its scheme, such as https://tome.example.com or http://127.0.0.1:3000.",
    });
  }
  return url.origin + url.pathname.replace(/\/+$/, "");
}

function parseToken(text: string): string {
  const token = text.trim();
  if (/^[ -~]+$/.test(token)) return token;
  throw new InvalidArgumentError("The token holds characters that no token has.", {
    hint: "Copy it again, with nothing before or after it.",
  });
}

/** The server and token to use: those given, else TOME_URL and TOME_TOKEN, else the saved login. */
export function resolveLogin(given: { url?: string | undefined; token?: string | undefined }) {
  const address = given.url || process.env.TOME_URL;
  const secret = given.token || process.env.TOME_TOKEN;
  const saved = address && secret ? undefined : readSavedLogin();
  const chosen = address || saved?.url;
  if (!chosen) {
    throw new UnauthenticatedError("You are not logged in to a server.", {
      hint: "Run `tome login URL`, or set TOME_URL and TOME_TOKEN. `tome serve` starts a server of your own.",
    });
  }
  const url = parseServerUrl(chosen);
  // The saved token goes to the server that it was saved for, and to no other.
  const token = secret || (saved && parseServerUrl(saved.url) === url ? saved.token : undefined);
  if (!token) {
    throw new UnauthenticatedError(`You are not logged in to ${url}.`, {
      hint: `Run \`tome login ${url}\`, or set TOME_TOKEN.`,
    });
  }
  return { url, token: parseToken(token) };
}
