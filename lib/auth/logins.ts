import { PermissionDeniedError } from "../core/errors.ts";
import { randomText } from "../core/names.ts";
import { DAY, MINUTE } from "../core/time.ts";
import type { LoginClaim, StartedLogin } from "../core/wire/logins.ts";
import { type Auth, hashOf, writeAccess } from "./auth.ts";
import { identify } from "./authenticate.ts";
import type { Principal } from "./principal.ts";
import { confirmCaller, consume, issue } from "./secrets.ts";
import { addToken, checkRoomForToken } from "./tokens.ts";

// `tome login` keeps a secret and shows a code, which is 60 bits of the secret's hash. Nothing is stored until a
// signed-in person answers for that code, so strangers cannot fill a table, and any server can take any step.

// Without I, O, 0 and 1, which are mistaken for each other.
const ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789";
const ANSWER_LIFETIME = 5 * MINUTE;
/** So that someone whom the provider has dropped does not keep a terminal signed in for good. */
const SINGLE_SIGN_ON_LIFETIME = 90 * DAY;

function codeOf(secret: string): string {
  const bytes = Buffer.from(hashOf(secret), "hex").subarray(0, 12);
  return Array.from(bytes, (byte) => ALPHABET[byte % ALPHABET.length])
    .join("")
    .replace(/.{4}\B/g, "$&-");
}

const answerKey = (code: string) => `login ${code.toUpperCase().replace(/[\s-]/g, "")}`;

export function startLogin(): StartedLogin {
  const secret = randomText(43);
  return { secret, code: codeOf(secret) };
}

export function answerLogin(auth: Auth, caller: Principal, code: string, approve: boolean): Promise<void> {
  const secret = answerKey(code);
  return writeAccess(auth, async (tx) => {
    await confirmCaller(tx, caller);
    if (approve) await checkRoomForToken(auth, tx, caller.id);
    const earlier = tx.deleteFrom("tokens").where("hash", "=", hashOf(secret)).returning(["person", "expiresAt"]);
    const { person = caller.id, expiresAt } = (await earlier.executeTakeFirst()) ?? {};
    if (person !== caller.id && (expiresAt ?? 0) > auth.db.now()) {
      throw new PermissionDeniedError("Someone else has answered for this code.", { hint: "Run `tome login` again." });
    }
    await issue(auth, tx, caller, { kind: approve ? "approval" : "refusal", secret, lifetime: ANSWER_LIFETIME });
  });
}

/** The token, once and only after an approval. Null while there is no answer. */
export async function claimLogin(auth: Auth, { secret, host }: LoginClaim, address: string | null) {
  const key = answerKey(codeOf(secret));
  if (await identify(auth, key, "refusal")) throw new PermissionDeniedError("The sign-in was refused in the browser.");
  const approver = await identify(auth, key, "approval", address);
  if (!approver) return null;
  const name = ["cli", ...(host?.match(/[\w.]+/g) ?? [])].join("-").slice(0, 64);
  const lifetime = approver.source.name === null ? SINGLE_SIGN_ON_LIFETIME : undefined;
  return writeAccess(auth, async (tx) => {
    if (!(await consume(tx, approver))) return null;
    await checkRoomForToken(auth, tx, approver.id);
    return (await addToken(auth, tx, approver, { name, role: approver.role, lifetime })).secret;
  });
}
