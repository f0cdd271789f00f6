import http from "node:http";
import type { RequestBody, Transport } from "../client/transport.ts";
import { sumOf } from "../core/collections.ts";
import { KiB, MiB } from "../core/limits.ts";

const FIRST_RUN_BYTES = 64 * KiB;
const LONGEST_RUN_BYTES = 2 * MiB;
const MOST_WRITES = 16;
const QUICK_RUN_MILLISECONDS = 100;

let plainAgent: http.Agent | undefined;
let secureAgent: http.Agent | undefined;

async function open(url: string, options: http.RequestOptions): Promise<http.ClientRequest> {
  if (!url.startsWith("https:")) {
    plainAgent ??= new http.Agent({ keepAlive: true });
    return http.request(url, { ...options, agent: plainAgent });
  }
  // Loading TLS takes a good part of a short command's time.
  const https = await import("node:https");
  secureAgent ??= new https.Agent({ keepAlive: true });
  return https.request(url, { ...options, agent: secureAgent });
}

async function piecesOf(body: RequestBody | undefined): Promise<Uint8Array[]> {
  if (body === undefined) return [];
  if (typeof body === "string") return [Buffer.from(body)];
  if (body instanceof Uint8Array) return [body];
  return Array.isArray(body) ? body : [new Uint8Array(await body.arrayBuffer())];
}

/** Writes in runs, short on a slow link so that progress shows, and long on a fast one to save system calls. */
function writeBody(request: http.ClientRequest, pieces: Uint8Array[], onSent: (bytes: number) => void): void {
  let index = 0;
  let offset = 0;
  let sent = 0;
  // A write can still be confirmed after the exchange has failed or been answered.
  let ended = false;
  const end = () => {
    ended = true;
  };
  request.once("error", end).once("response", end);
  const writeRun = (runBytes: number) => {
    let run: Uint8Array[] = [];
    for (let room = runBytes, piece = pieces[index]; piece && room > 0; piece = pieces[index]) {
      const part = piece.subarray(offset, offset + room);
      run.push(part);
      room -= part.length;
      sent += part.length;
      offset += part.length;
      if (offset === piece.length) [index, offset] = [index + 1, 0];
    }
    // Each write has its cost, so the pieces of many small files are joined.
    if (run.length > MOST_WRITES) run = [Buffer.concat(run)];
    const last = run.pop();
    const started = performance.now();
    const written = (error?: Error | null) => {
      if (error || request.destroyed) return;
      if (!ended) onSent(sent);
      const quick = performance.now() - started < QUICK_RUN_MILLISECONDS;
      if (!request.writableEnded) writeRun(quick ? Math.min(runBytes * 4, LONGEST_RUN_BYTES) : FIRST_RUN_BYTES);
    };
    for (const part of run) request.write(part);
    if (last) request.write(last, written);
    if (index === pieces.length) request.end();
  };
  writeRun(FIRST_RUN_BYTES);
}

/** HTTP on Node's own sockets: connections stay open between requests, and bodies are never copied. */
export const nodeTransport: Transport = async ({ url, method, headers, body, signal, onSent }) => {
  const pieces = await piecesOf(body);
  const length = body === undefined ? {} : { "content-length": sumOf(pieces, (piece) => piece.length) };
  const request = await open(url, { method, headers: { ...headers, ...length }, signal });
  return new Promise((resolve, reject) => {
    request.on("error", reject);
    request.on("response", (response) => {
      // The reader of the body meets this error; without a listener it would end the process first.
      response.on("error", () => {});
      resolve({
        status: response.statusCode ?? 0,
        header: (name) => response.headers[name.toLowerCase()]?.toString(),
        body: response,
      });
    });
    writeBody(request, pieces, onSent);
  });
};
