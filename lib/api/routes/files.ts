import { z } from "zod";
import { hasCode, InvalidArgumentError, PreconditionFailedError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import { KiB, LIMITS } from "../../core/limits.ts";
import { baseName, parsePath } from "../../core/paths.ts";
import { commitResult, mode, mtime } from "../../core/wire/commits.ts";
import { flag, numeral, path } from "../../core/wire/common.ts";
import { atQuery } from "../../core/wire/entries.ts";
import { commit } from "../../engine/commits/commit.ts";
import { checkMatch, namesEtag } from "../../engine/commits/guards.ts";
import { openFile, readFile, readOneBlock } from "../../engine/content/read.ts";
import { writeFile } from "../../engine/content/write-file.ts";
import { etagOf } from "../../engine/tree/rows.ts";
import {
  checkBrowserLimit,
  contentDisposition,
  contentTypeOf,
  streamResponse,
  UNTRUSTED_CONTENT,
} from "../downloads.ts";
import { parseRange } from "../ranges.ts";
import { defineRoute } from "../route.ts";

const PATH = "/volumes/{volume}/files/{path}";
const UNSTREAMED_BYTES = 64 * KiB;
const params = z.object({ path });
const IF_MATCH = { "If-Match": "Go on only if the entry has this `etag`" };

const readOctal = (text: unknown) =>
  typeof text === "string" && /^0[0-7]+$/.test(text) ? Number.parseInt(text, 8) : text;

const read = defineRoute({
  name: "files.read",
  method: "GET",
  path: PATH,
  summary: "Read a file",
  description: "With the sign-in cookie a file above 16 MB is `DownloadTooLarge`, and a range is cut to that much.",
  permission: "viewer",
  params,
  query: atQuery.extend({ download: flag.optional().describe("Makes a browser save the file") }),
  headers: {
    Range: "One range of bytes",
    "If-Range": "Heed `Range` only if the file has this `etag`",
    "If-None-Match": "Answer 304 if the file has this `etag`",
    ...IF_MATCH,
  },
  answer: "application/octet-stream",
  async handle(call) {
    const { http, engine, volume, query, browser } = call;
    const path = parsePath(call.params.path);
    const { view, file } = await openFile(engine, volume, path, query.at);
    checkMatch(path, file, http.req.header("if-match"));
    const etag = etagOf(file);
    const headers: Record<string, string> = Object.assign(
      { etag: `"${etag}"`, "accept-ranges": "bytes" },
      UNTRUSTED_CONTENT,
    );
    if (namesEtag(http.req.header("if-none-match")?.replaceAll("W/", "") ?? "", etag)) {
      return new Response(null, { status: 304, headers });
    }

    const heedRange = namesEtag(http.req.header("if-range") ?? "*", etag);
    const range = heedRange ? parseRange(http.req.header("range"), file.size) : undefined;
    if (!range) checkBrowserLimit(browser && http.req.method !== "HEAD", file.size, volume, [path], query.at);
    const start = range?.start ?? 0;
    const end = Math.min(range?.end ?? file.size, range && browser ? start + LIMITS.browserDownloadBytes : file.size);
    headers["content-type"] = contentTypeOf(path);
    headers["content-length"] = String(end - start);
    headers["content-disposition"] = contentDisposition(query.download ? "attachment" : "inline", baseName(path));
    headers["last-modified"] = new Date(file.mtime).toUTCString();
    if (range) headers["content-range"] = `bytes ${start}-${end - 1}/${file.size}`;

    const init = { status: range ? 206 : 200, headers };
    if (http.req.method === "HEAD") return new Response(null, init);
    if (file.size > 0 && file.size <= UNSTREAMED_BYTES && file.list === null) {
      return new Response(
        (await readOneBlock(engine, view, etag)).subarray(start, end) as Uint8Array<ArrayBuffer>,
        init,
      );
    }
    return streamResponse(call, readFile(engine, view, file, start, end), init);
  },
});

const write = defineRoute({
  name: "files.write",
  method: "PUT",
  path: PATH,
  summary: "Write a file",
  description: "The body is the file, of any size. The directories above it are created.",
  permission: "editor",
  idempotent: true,
  params,
  query: z.object({
    force: flag.optional().describe("Replace a file that is there"),
    mode: z.preprocess(readOctal, numeral(mode)).optional().describe("Permission bits; in octal after a leading 0"),
    mtime: z.coerce.number().pipe(mtime).optional().describe("Seconds since 1970; now by default"),
  }),
  headers: { ...IF_MATCH, "If-None-Match": "`*`: go on only if nothing is there" },
  body: "bytes",
  answer: commitResult,
  async handle({ http, engine, actor, volume, params: { path }, query, body: { body, size } }) {
    if (path.endsWith("/"))
      throw new InvalidArgumentError(`${quoted(path)} ends in "/", so it cannot name a file.`, { path });
    if (http.req.header("content-range"))
      throw new InvalidArgumentError("A file is written whole; Content-Range is not supported.");
    const ifNoneMatch = http.req.header("if-none-match");
    if (ifNoneMatch && ifNoneMatch !== "*")
      throw new InvalidArgumentError('On a write, If-None-Match can only be "*".');
    const guards = ifNoneMatch ? { force: false } : { ifMatch: http.req.header("if-match") };
    try {
      return await writeFile(engine, actor, volume, { path, ...query, ...guards, body, size });
    } catch (error) {
      if (!ifNoneMatch || !hasCode(error, "PathAlreadyExists")) throw error;
      throw new PreconditionFailedError(error.message, { path: error.path });
    }
  },
});

const remove = defineRoute({
  name: "files.remove",
  method: "DELETE",
  path: PATH,
  summary: "Remove a file or directory",
  permission: "editor",
  idempotent: true,
  params,
  query: z.object({ recursive: flag.optional().describe("Needed for a directory that holds anything") }),
  headers: IF_MATCH,
  answer: commitResult,
  handle: ({ http, engine, actor, volume, params, query }) =>
    commit(engine, actor, volume, {
      operations: [{ op: "remove", ...params, ...query, ifMatch: http.req.header("if-match") }],
    }),
});

export const fileRoutes = [read, write, remove];
