import { hash, subtle } from "node:crypto";
import { availableParallelism } from "node:os";
import { MiB } from "../../core/limits.ts";

let idleThreads = availableParallelism() - 1;

/** The thread pool hashes a copy, so it gets only what the other cores can take, and this thread does the rest. */
export async function sha256(bytes: Uint8Array): Promise<string> {
  if (bytes.length < MiB || idleThreads === 0) return hash("sha256", bytes);
  idleThreads--;
  try {
    return Buffer.from(await subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>)).toString("hex");
  } finally {
    idleThreads++;
  }
}
