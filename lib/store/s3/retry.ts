import { NoSpaceError, systemCode, UnavailableError } from "../../core/errors.ts";
import { SECOND, sleep } from "../../core/time.ts";

const ATTEMPTS = 5;
const FIRST_WAIT_MILLISECONDS = 100;
// Clients retry too, so a request that has already waited out a timeout is not kept for another.
const LONGEST_MILLISECONDS = 15 * SECOND;
const PASSING = [
  "RequestTimeout",
  "BadDigest",
  "XAmzContentSHA256Mismatch",
  "IncompleteBody",
  "OperationAborted",
  "InternalError",
  "SlowDown",
];

export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}

/** S3's code for an error, or else the system's. */
export function codeOf(error: unknown): string {
  return systemCode(error) ?? (error as Error).name;
}

function mayPass(error: unknown): boolean {
  const status = statusOf(error) ?? 0;
  if (codeOf(error) === "CredentialsProviderError") return false;
  return status < 300 || status === 429 || status >= 500 || PASSING.includes(codeOf(error));
}

/** Tries again after throttling and broken connections. The SDK would not for a streamed body, or a cut answer. */
export async function withRetries<Result>(request: () => Promise<Result>): Promise<Result> {
  const deadline = performance.now() + LONGEST_MILLISECONDS;
  for (let attempt = 1; ; attempt++) {
    try {
      return await request();
    } catch (cause) {
      if (statusOf(cause) === 507 || codeOf(cause) === "QuotaExceeded") {
        throw new NoSpaceError("The S3 store is full.", { hint: "An admin can purge history, or add room.", cause });
      }
      if (attempt === ATTEMPTS || !mayPass(cause) || performance.now() > deadline) {
        const detail = `The S3 store is not available (${codeOf(cause)}).`;
        throw new UnavailableError(detail, { hint: "Try again.", retryAfterSeconds: 1, cause });
      }
      await sleep(FIRST_WAIT_MILLISECONDS * 2 ** (attempt - 1) * (0.5 + Math.random()));
    }
  }
}
