import type { ProviderSettings } from "../auth/sso/provider.ts";
import { isMemberRule } from "../auth/sso/rules.ts";
import { InvalidArgumentError } from "../core/errors.ts";
import { quoted } from "../core/format.ts";
import { badSetting, type Environment, urlSetting } from "./setting-values.ts";

function readMembers(env: Environment, name: string): string[] {
  const rules = (env[name] ?? "").split(/[,\n]/).flatMap((rule) => rule.trim() || []);
  const wrong = rules.find((rule) => !isMemberRule(rule));
  if (wrong === undefined) return rules;
  throw new InvalidArgumentError(`${name} has ${quoted(wrong)}, which is not group:NAME, an email address or @domain.`);
}

export function readSingleSignOn(env: Environment): ProviderSettings | undefined {
  const issuer = urlSetting(env, "TOME_OIDC_ISSUER");
  const clientId = env.TOME_OIDC_CLIENT_ID?.trim();
  if (!issuer && !clientId) return undefined;
  if (!issuer || !clientId)
    throw new InvalidArgumentError("Single sign-on needs both TOME_OIDC_ISSUER and TOME_OIDC_CLIENT_ID.");
  // Nothing but TLS shows that an answer is the provider's.
  if (issuer.protocol === "http:" && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(issuer.hostname)) {
    throw badSetting("TOME_OIDC_ISSUER", issuer.href, "an https:// address or one on this machine");
  }
  return {
    issuer,
    clientId,
    clientSecret: env.TOME_OIDC_CLIENT_SECRET?.trim() || undefined,
    scopes: [...new Set(["openid", ...(env.TOME_OIDC_SCOPES || "email profile").trim().split(/[\s,]+/)])].join(" "),
    name: env.TOME_OIDC_NAME || "single sign-on",
    groupsClaim: env.TOME_OIDC_GROUPS_CLAIM || "groups",
    members: {
      viewer: readMembers(env, "TOME_OIDC_VIEWERS"),
      editor: readMembers(env, "TOME_OIDC_EDITORS"),
      admin: readMembers(env, "TOME_OIDC_ADMINS"),
    },
  };
}
