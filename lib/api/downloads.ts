import { getMimeType } from "hono/utils/mime";
import { getCommand } from "../core/commands.ts";
import { DownloadTooLargeError } from "../core/errors.ts";
import { formatBytes } from "../core/format.ts";
import { LIMITS } from "../core/limits.ts";
import { returnBuffer } from "../core/node/block-buffers.ts";
import { labelOf, type Volume } from "../engine/volumes/volume.ts";
import type { Call } from "./route.ts";

/** Whatever the bytes are, they get an origin of their own and run no script. */
export const UNTRUSTED_CONTENT = {
  "content-security-policy": "sandbox; default-src 'none'; img-src data:; media-src 'self'; style-src 'unsafe-inline'",
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
  "cache-control": "private, no-cache, no-transform",
};

/** A download holds the block that it is sending and the one that it has read ahead. */
const DOWNLOAD_MEMORY = 2 * LIMITS.blockBytes;

const MORE_TYPES: Record<string, string> = {
  flac: "audio/flac",
  m4a: "audio/mp4",
  m4v: "video/mp4",
  mov: "video/quicktime",
  ogg: "audio/ogg",
  wav: "audio/wav",
  // Known to the library as video.
  ts: "text/plain",
  ...Object.fromEntries(
    ["md", "log", "py", "sh", "tsv", "jsonl", "yaml", "yml", "toml"].map((name) => [name, "text/plain"]),
  ),
};

/** Media and PDF keep their type. Anything that a browser could run or render as a page is plain text. */
export function contentTypeOf(name: string): string {
  const lower = name.toLowerCase();
  const type = getMimeType(lower, MORE_TYPES) ?? getMimeType(lower);
  if (typeof type !== "string") return "application/octet-stream";
  if (/^(image|audio|video)\/|^application\/pdf/.test(type)) return type.replace(/;.*/, "");
  return /^text\/|json|xml/.test(type) ? "text/plain; charset=utf-8" : "application/octet-stream";
}

export function contentDisposition(kind: "inline" | "attachment", name: string): string {
  const plain = name.replace(/[^ -~]|["\\%]/g, "_");
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `${kind}; filename="${plain}"; filename*=UTF-8''${encoded}`;
}

export function checkBrowserLimit(browser: boolean, size: number, volume: Volume, paths: string[], at?: number): void {
  const limit = LIMITS.browserDownloadBytes;
  if (!browser || size <= limit) return;
  const command = getCommand({ volume: labelOf(volume), environment: volume.environment, paths, at });
  throw new DownloadTooLargeError(`A browser downloads at most 16 MB, and this is more: ${formatBytes(size)}.`, {
    hint: `Use the CLI: ${command}`,
    command,
    size,
    limit,
  });
}

/**
 * An answer that streams. A failure in the first chunk is an ordinary error; a later one breaks the connection,
 * so that what arrived can never pass for the whole.
 */
export async function streamResponse(
  { http, services }: Pick<Call, "http" | "services">,
  chunks: AsyncIterator<Uint8Array>,
  init: { status?: number; headers: Record<string, string> },
): Promise<Response> {
  http.env?.exchange?.reserve(Math.min(Number(init.headers["content-length"] ?? Infinity), DOWNLOAD_MEMORY));
  const first = await chunks.next();
  const stop = async () => void (await chunks.return?.(undefined));
  if (first.done || String(first.value.length) === init.headers["content-length"]) {
    await stop();
    // By "finish" the system has all of the answer.
    if (!first.done) http.env?.outgoing?.once("finish", () => returnBuffer(first.value));
    return new Response(first.value ?? null, init);
  }
  const outgoing = http.env?.outgoing;
  // The stream is never cancelled if the client left before anyone began to read it.
  if (outgoing?.destroyed) await stop();
  outgoing?.once("close", stop);
  let last = first.value;
  const body = new ReadableStream<Uint8Array>(
    {
      start: (controller) => controller.enqueue(first.value),
      async pull(controller) {
        // A whole block shares its memory with no other chunk, and by now the system has all of it.
        if (last.length === LIMITS.blockBytes && outgoing?.headersSent && outgoing.writableLength === 0)
          returnBuffer(last);
        const next = await chunks.next().catch((error) => {
          services.log.error({ err: error }, "download broken off");
          if (!outgoing) throw error;
          outgoing.destroy();
        });
        if (!next || next.done) return controller.close();
        last = next.value;
        controller.enqueue(last);
      },
      cancel: stop,
    },
    { highWaterMark: 0 },
  );
  return new Response(body, init);
}
