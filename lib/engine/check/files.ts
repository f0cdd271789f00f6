import { sql } from "kysely";
import { joinPath, ROOT, type VolumePath } from "../../core/paths.ts";
import { allowsIndex } from "../../store/schema/volumes.ts";
import { keptCommits } from "../history/retention.ts";
import { ROOT_NODE } from "../tree/rows.ts";
import type { View } from "../tree/view.ts";
import { type Finding, MOST_FINDINGS } from "./structure.ts";

interface Version {
  parent: number;
  name: string;
  born: number;
  died: number;
}

/** The files, at the head or in history, that lack a block or use a damaged one. */
export async function damagedFiles(view: View): Promise<Finding[]> {
  const { key, oldestCommit } = view.volume;
  const sound = (hash: string) =>
    sql`exists (select 1 from blocks b where b.volume = ${key} and b.hash = ${sql.ref(hash)} and b.damaged = 0)`;
  const { rows } = await sql<Version>`
    with faults as materialized (
      select list, min(start) as start from (
        select x.list, x.start, x.hash, coalesce(lag(x.start + x.size) over (partition by x.list order by x.start), 0) as expected
        from extents x where x.volume = ${key}) x
      where x.start != x.expected or not ${sound("x.hash")} group by list)
    select e.parent, e.name, e.born, e.died from ${view.dialect.indexed("entries", "e", "entries_by_birth")}
    left join faults f on f.list = e.list
    where e.volume = ${key} and e.type = 'file' and e.size > 0 and case when e.list is null then not ${sound("e.etag")}
      else coalesce(f.start < e.size, false) or e.size != coalesce((
        select x.start + x.size from extents x where x.volume = ${key} and x.list = e.list and x.start < e.size
        order by x.start desc limit 1), 0) end
    order by e.died desc limit ${MOST_FINDINGS}`.execute(view.scan);

  const retained = [[oldestCommit, view.at], ...keptCommits(view.volume).map((commit) => [commit, commit])];
  const findings = new Map<string, Finding>();
  for (const row of rows) {
    for (const [first = 0, last = 0] of retained) {
      const seen = await lastSeen(view, row, first, last);
      if (!seen || findings.has(seen.path)) continue;
      const detail =
        seen.commit === view.at ? "Its content is damaged." : `Its content at commit ${seen.commit} is damaged.`;
      findings.set(seen.path, { kind: "content", detail, ...seen });
    }
  }
  return [...findings.values()];
}

/** The newest commit in a range at which the root reaches a row, and the row's path then. */
async function lastSeen(
  view: View,
  row: Version,
  first: number,
  last: number,
): Promise<{ path: VolumePath; commit: number } | undefined> {
  const [from, to] = [Math.max(first, row.born), Math.min(last, row.died - 1)];
  if (from > to) return undefined;
  if (row.parent === ROOT_NODE) return { path: joinPath(ROOT, row.name), commit: to };
  const parents = await view.scan
    .selectFrom("entries")
    .select(["parent", "name", "born", "died"])
    .where(allowsIndex("entries_by_node"))
    .where("volume", "=", view.volume.key)
    .where("node", "=", row.parent)
    .where("died", ">", from)
    .where("born", "<=", to)
    .orderBy("died", "desc")
    .limit(100)
    .execute();
  for (const parent of parents) {
    const seen = await lastSeen(view, parent, from, to);
    if (seen) return { path: joinPath(seen.path, row.name), commit: seen.commit };
  }
  return undefined;
}
