import { expect, test } from "vitest";
import { clientAddress } from "./request-log.ts";
import { readSettings } from "./settings.ts";

const PROVIDER = { TOME_OIDC_ISSUER: "https://id.example.com", TOME_OIDC_CLIENT_ID: "tome" };

test.each([
  [{ TOME_ADMIN_TOKEN: "x".repeat(23) }, /TOME_ADMIN_TOKEN needs 24 characters/],
  [{ TOME_PUBLIC_URL: "tome.example.com" }, /TOME_PUBLIC_URL .* not an http/],
  [{ TOME_PUBLIC_URL: "https://example.com/tome" }, /needs a build with TOME_BASE_PATH/],
  [{ TOME_LOG_LEVEL: "loud" }, /TOME_LOG_LEVEL .* not one of debug/],
  [{ TOME_IDLE_SECONDS: "2m" }, /TOME_IDLE_SECONDS .* not a number/],
  [{ TOME_MAX_CONNECTIONS: "0" }, /TOME_MAX_CONNECTIONS .* from 1/],
  [{ TOME_PROXIES: "1.5" }, /TOME_PROXIES .* whole number/],
  [{ TOME_SESSION_HOURS: "9000" }, /TOME_SESSION_HOURS .* to 8760/],
  [{ TOME_OIDC_CLIENT_ID: "tome" }, /needs both TOME_OIDC_ISSUER and/],
  [{ ...PROVIDER, TOME_OIDC_ISSUER: "http://id.example.com" }, /not an https/],
  [{ ...PROVIDER, TOME_OIDC_ADMINS: "admins" }, /TOME_OIDC_ADMINS .* not group:NAME/],
  [{ ...PROVIDER, TOME_OIDC_VIEWERS: "*@example.com" }, /TOME_OIDC_VIEWERS .* or @domain/],
])("%j is refused by name", (env, message) => {
  expect(() => readSettings(env)).toThrow(message);
});

test.each(["tome", "/tome", "/tome/"])("the sub-path may be written %s", (TOME_BASE_PATH) => {
  expect(readSettings({ TOME_BASE_PATH, TOME_PUBLIC_URL: "https://example.com/tome/" }).basePath).toBe("/tome");
});

test.each([
  [0, "192.0.2.1", "127.0.0.1"],
  [1, "192.0.2.1, 192.0.2.2", "192.0.2.2"],
  [2, "192.0.2.1, 192.0.2.2, 192.0.2.3", "192.0.2.2"],
  [2, "192.0.2.1", "127.0.0.1"],
  [1, "not an address", "127.0.0.1"],
])("behind %i proxies, X-Forwarded-For: %s means %s", (proxies, header, address) => {
  expect(clientAddress("::ffff:127.0.0.1", header, proxies)).toBe(address);
});
