import { createHash } from "node:crypto";
import { S3Client } from "@aws-sdk/client-s3";
import { InvalidArgumentError } from "../../core/errors.ts";
import { SECOND } from "../../core/time.ts";

export const STALL_MILLISECONDS = 30 * SECOND;

/** `prefix` is empty or ends in "/". */
export function parseStorageUrl(url: string): { bucket: string; prefix: string } {
  const [, bucket, path = ""] = /^s3:\/\/([\w.-]+)(\/[^?#]*)?$/.exec(url) ?? [];
  const folders = path.split("/").filter((folder) => folder !== "");
  if (bucket && !folders.some((folder) => /^\.\.?$/.test(folder))) {
    return { bucket, prefix: folders.map((folder) => `${folder}/`).join("") };
  }
  throw new InvalidArgumentError("TOME_STORAGE_URL must look like s3://BUCKET or s3://BUCKET/PREFIX.", {
    hint: "The address of a store other than Amazon's goes in AWS_ENDPOINT_URL_S3.",
  });
}

/** Credentials and the region come from where the AWS SDK always looks. */
export function createClient(endpoint = process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL): S3Client {
  const region = process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION || (endpoint ? "us-east-1" : undefined);
  // It would put eight lines about its own future releases in the log of every server on Node 20.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const agent = { keepAlive: true, maxSockets: Number.POSITIVE_INFINITY };
  const client = new S3Client({
    ...(endpoint && { endpoint, forcePathStyle: true }),
    ...(region && { region }),
    maxAttempts: 1,
    // Each object goes with its MD5, which every store checks; blocks have checksums of their own for the way back.
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    expectContinueHeader: false,
    requestHandler: {
      connectionTimeout: 10 * SECOND,
      socketTimeout: STALL_MILLISECONDS,
      httpAgent: agent,
      httpsAgent: agent,
    },
    // Left alone, it warns on the console of every streamed request that fails.
    logger: { debug() {}, info() {}, warn() {}, error() {} },
  });
  // Many stores know no other checksum for a batch delete, and the SDK no longer sends this one.
  client.middlewareStack.add(
    (next, { commandName }) =>
      (call) => {
        const request = call.request as { body: string; headers: Record<string, string> };
        if (commandName === "DeleteObjectsCommand") {
          request.headers["content-md5"] = createHash("md5").update(request.body).digest("base64");
        }
        return next(call);
      },
    { step: "build" },
  );
  return client;
}
