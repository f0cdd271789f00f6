import { createHash } from "node:crypto";
import { record } from "../auth/audit.ts";
import type { Principal } from "../auth/principal.ts";
import { LimitExceededError } from "../core/errors.ts";
import { LIMITS } from "../core/limits.ts";
import type { Actor } from "../engine/engine.ts";
import type { HttpContext } from "./route.ts";
import type { Services } from "./services.ts";
import { rawTarget } from "./validation.ts";

export function actorFor({ auth }: Services, principal: Principal): Actor {
  return {
    id: principal.id,
    name: principal.name,
    audit: (tx, { action, volume: { id, name, environment }, detail }) =>
      record(auth, tx, principal, { action: `volume.${action}`, target: name, volume: id, environment, detail }),
  };
}

/** A key belongs to one token. A streamed body stands in the fingerprint by its length alone. */
export function receiptFor(http: HttpContext, principal: Principal, body: Uint8Array | undefined): Actor["receipt"] {
  const key = http.req.header("idempotency-key");
  if (!key) return undefined;
  const limit = LIMITS.idempotencyKeyLength;
  if (key.length > limit)
    throw new LimitExceededError(`An Idempotency-Key has at most ${limit} characters.`, { limit });
  const { path, query } = rawTarget(http);
  const request = createHash("sha256").update(`${http.req.method} ${path}?${query}\n`);
  return {
    key: createHash("sha256").update(`${principal.tokenId}\n${key}`).digest("hex"),
    fingerprint: request.update(body ?? http.req.header("content-length") ?? "").digest("hex"),
  };
}
