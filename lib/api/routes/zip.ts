import { makeZip } from "client-zip";
import { z } from "zod";
import { sumOf } from "../../core/collections.ts";
import { baseName, checkEntryName, joinPath, parsePath } from "../../core/paths.ts";
import { batchOf, path } from "../../core/wire/common.ts";
import { atQuery } from "../../core/wire/entries.ts";
import { type Member, readTree } from "../../engine/content/read-tree.ts";
import { readSnapshot } from "../../engine/history/snapshot.ts";
import { requireRow } from "../../engine/tree/lookup.ts";
import type { Located } from "../../engine/tree/rows.ts";
import { labelOf } from "../../engine/volumes/volume.ts";
import { checkBrowserLimit, contentDisposition, streamResponse, UNTRUSTED_CONTENT } from "../downloads.ts";
import { defineRoute } from "../route.ts";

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

export const zipRoute = defineRoute({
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
      .describe("Only these entries of the directory `path`; may be repeated"),
  }),
  answer: "application/zip",
  async handle(call) {
    const { http, engine, volume, query, browser } = call;
    const base = parsePath(query.path ?? "");
    const names = [...new Set([query.name ?? []].flat())];
    for (const name of names) checkEntryName(name);
    const paths = names.length === 0 ? [base] : names.map((name) => joinPath(base, name));
    const { view, tops } = await readSnapshot(engine, volume, query.at, async (view) => {
      const tops: Located[] = [];
      for (const path of paths) tops.push({ path, row: await requireRow(view, path) });
      return { view, tops };
    });
    checkBrowserLimit(
      browser,
      sumOf(tops, ({ row }) => row.size),
      volume,
      paths,
      query.at,
    );

    const title = (names.length === 1 && names[0]) || baseName(base) || labelOf(volume);
    const disposition = contentDisposition("attachment", `${title}.zip`);
    const headers = { ...UNTRUSTED_CONTENT, "content-type": "application/zip", "content-disposition": disposition };
    if (http.req.method === "HEAD") return new Response(null, { headers });
    const zip = makeZip(zipInputs(readTree(engine, view, tops)));
    return streamResponse(call, zip[Symbol.asyncIterator](), { headers });
  },
});
