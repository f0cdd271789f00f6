import { makeZip } from "client-zip";
import { z } from "zod";
import { sumOf } from "../../core/collections.ts";
import { InvalidNameError } from "../../core/errors.ts";
import { baseName, joinPath, parentPath, parsePath, ROOT } from "../../core/paths.ts";
import { batchOf, commitNumber, path } from "../../core/wire/common.ts";
import { atQuery } from "../../core/wire/entries.ts";
import { type Member, readTree } from "../../engine/content/read-tree.ts";
import { readSnapshot } from "../../engine/history/snapshot.ts";
import { requireRow } from "../../engine/tree/lookup.ts";
import type { Located } from "../../engine/tree/rows.ts";
import { labelOf } from "../../engine/volumes/volume.ts";
import { checkBrowserLimit, contentDisposition, streamResponse, UNTRUSTED_CONTENT } from "../downloads.ts";
import { type Call, defineRoute } from "../route.ts";

const SYMLINK_MODE = 0o120777;
// A zip's times run from 1980 to 2107.
const [EARLIEST, LATEST] = [Date.UTC(1980, 0, 2), Date.UTC(2107, 0, 1)];

/** FIFOs and sockets have no form in a zip, and are left out. */
async function* zipInputs(members: AsyncIterable<Member>) {
  for await (const { path: name, row, content } of members) {
    const about = { name, lastModified: new Date(Math.min(Math.max(row.mtime, EARLIEST), LATEST)), mode: row.mode };
    if (row.type === "directory") yield about;
    else if (row.target !== null) yield { ...about, input: row.target, mode: SYMLINK_MODE };
    else if (content) yield { ...about, input: content, size: row.size };
  }
}

async function answerZip(
  call: Omit<Call<"/volumes/{volume}">, "query" | "body">,
  request: { path?: string | undefined; name?: string | string[] | undefined; at?: number | undefined },
): Promise<Response> {
  const { http, engine, volume, browser } = call;
  const base = parsePath(request.path ?? "");
  const names = [...new Set([request.name ?? []].flat().map(parsePath))];
  if (names.includes(ROOT)) throw new InvalidNameError("A name cannot be empty.");
  const paths = names.length === 0 ? [base] : names.map((name) => joinPath(base, name));
  const { view, tops } = await readSnapshot(engine, volume, request.at, async (view) => {
    const tops: Located[] = [];
    for (const path of paths) tops.push({ path, row: await requireRow(view, path) });
    return { view, tops };
  });
  checkBrowserLimit(
    browser,
    sumOf(tops, ({ row }) => row.size),
    volume,
    paths,
    request.at,
  );

  const title = (names.length === 1 && baseName(names[0] ?? "")) || baseName(base) || labelOf(volume);
  const disposition = contentDisposition("attachment", `${title}.zip`);
  const headers = { ...UNTRUSTED_CONTENT, "content-type": "application/zip", "content-disposition": disposition };
  if (http.req.method === "HEAD") return new Response(null, { headers });
  const zip = makeZip(zipInputs(readTree(engine, view, tops, names.length > 0 ? base : parentPath(base))));
  return streamResponse(call, zip[Symbol.asyncIterator](), { headers });
}

export const zipRoutes = [
  defineRoute({
    name: "files.zip",
    method: "GET",
    path: "/volumes/{volume}/zip",
    summary: "Download entries as a zip",
    description: "With the sign-in cookie, contents above 16 MB are `DownloadTooLarge`.",
    permission: "viewer",
    query: atQuery.extend({
      path: path.optional(),
      name: z
        .union([z.string(), batchOf(z.string())])
        .optional()
        .describe("Only these paths below the directory `path`; may be repeated"),
    }),
    answer: "application/zip",
    handle: (call) => answerZip(call, call.query),
  }),
  defineRoute({
    name: "files.zipMany",
    method: "POST",
    path: "/volumes/{volume}/zip",
    summary: "Download many entries as a zip",
    description: "The same as `GET`, for more names than an address can hold.",
    permission: "viewer",
    body: z.strictObject({ path: path.optional(), names: batchOf(z.string()), at: commitNumber.optional() }),
    answer: "application/zip",
    handle: (call) => answerZip(call, { ...call.body, name: call.body.names }),
  }),
];
