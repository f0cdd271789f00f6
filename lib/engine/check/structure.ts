import { type RawBuilder, sql } from "kysely";
import { quoted } from "../../core/format.ts";
import { ROOT } from "../../core/paths.ts";
import type { CheckFinding } from "../../core/wire/maintenance.ts";
import { findRow } from "../tree/lookup.ts";
import { ROOT_NODE } from "../tree/rows.ts";
import { directoriesBelow, visibleIn } from "../tree/subtree.ts";
import type { View } from "../tree/view.ts";

export type Finding = Omit<CheckFinding, "volume" | "environment">;

/** Of each kind of fault, this many are named. */
export const MOST_FINDINGS = 10_000;

async function rowsOf<Row>(view: View, query: RawBuilder<Row>): Promise<Row[]> {
  return (await sql<Row>`${query} limit ${MOST_FINDINGS}`.execute(view.scan)).rows;
}

/** Each query is one statement, so it sees one moment however much is being written. */
export async function checkStructure(view: View): Promise<Finding[]> {
  const { key } = view.volume;
  const entries = (alias: string, index: string) => view.dialect.indexed("entries", alias, index);
  const rules: [RawBuilder<{ what: string | number }>, (what: string) => string][] = [
    [
      sql`select e.node as what from ${entries("e", "entries_by_node")}
        where e.node is not null and ${visibleIn(view)} group by e.node having count(*) > 1`,
      (node) => `The directory with id ${node} is in more than one place.`,
    ],
    [
      sql`select name as what from (
        select name, born, died, lag(died) over (partition by parent, name order by died) as earlier
        from ${entries("e", "entries_by_path")} where volume = ${key}) versions
        where born >= died or born < earlier`,
      (name) => `Versions of ${quoted(name)} overlap.`,
    ],
    [
      sql`select p.parent as what from (
          select distinct parent from ${entries("e", "entries_by_birth")} where volume = ${key} and parent > 0) p
        where not exists (select 1 from ${entries("d", "entries_by_node")} where d.volume = ${key} and d.node = p.parent)
        and not exists (select 1 from orphans o where o.volume = ${key} and o.node = p.parent)`,
      (node) => `Entries lie in a directory with id ${node}, which does not exist.`,
    ],
    [
      sql`select v.head as what from volumes v where v.key = ${key}
        and v.head - (case when v."oldestCommit" > 0 then v."oldestCommit" - 1 else 0 end) !=
          (select count(*) from commits c where c.volume = v.key and c.number between v."oldestCommit" and v.head)`,
      (head) => `The list of commits up to ${head} has gaps.`,
    ],
    [
      sql`select b.hash as what from blocks b left join packs p on p.id = b.pack where b.volume = ${key}
        and (p.id is null or p.volume != b.volume or p.condemned = 1 or b.start + b.size > p.size)`,
      (hash) => `The block ${hash} points outside any pack.`,
    ],
  ];
  const findings: Finding[] = [];
  for (const [query, describe] of rules) {
    for (const { what } of await rowsOf(view, query))
      findings.push({ kind: "structure", detail: describe(String(what)) });
  }
  return findings;
}

/** Compares each directory's totals with the sum of its children, and the volume's with the root's. */
export async function checkTotals(view: View): Promise<Finding[]> {
  const { volume, dialect } = view;
  const root = await findRow(view, ROOT);
  if (!root) return [{ kind: "structure", detail: "The root directory is missing." }];
  const isOwn = sql`own.volume = ${volume.key} and own.node = d.node and own.died > ${view.at} and own.born <= ${view.at}`;
  const wrong = await rowsOf(
    view,
    sql<{ path: string }>`
      with recursive ${directoriesBelow(view, ROOT_NODE)}
      select d.path from directories d ${dialect.lookUp("entries", "own", isOwn, "entries_by_node")}
      where (own.size, own.files, own.descendants, own.children, own.subdirectories) != (
        select coalesce(sum(e.size), 0), coalesce(sum(case when e.type = 'file' then 1 else e.files end), 0),
          coalesce(sum(1 + e.descendants), 0), count(*), count(e.node)
        from ${dialect.indexed("entries", "e", "entries_by_name")} where e.parent = d.node and ${visibleIn(view)})`,
  );
  const findings = wrong.map(
    ({ path }): Finding => ({
      kind: "totals",
      path: path.slice(0, -1),
      detail: "Its totals differ from what it holds.",
    }),
  );
  if (root.size !== volume.usedBytes || root.files !== volume.fileCount) {
    findings.push({ kind: "totals", detail: "The volume's size or file count differs from its root directory's." });
  }
  const stored = sql`select key from volumes v where key = ${volume.key}
    and "storedBytes" != (select coalesce(sum(size), 0) from blocks where volume = v.key)`;
  if ((await rowsOf(view, stored)).length > 0) {
    findings.push({ kind: "totals", detail: "The volume's stored size differs from the sum of its blocks." });
  }
  return findings;
}
