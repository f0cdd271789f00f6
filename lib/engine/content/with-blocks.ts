import { sumOf } from "../../core/collections.ts";
import { LimitExceededError } from "../../core/errors.ts";
import { formatNumber } from "../../core/format.ts";
import { LIMITS } from "../../core/limits.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { type Located, type Row, toEntry } from "../tree/rows.ts";
import type { View } from "../tree/view.ts";
import { blockCount, blocksOf } from "./lists.ts";

const PAGE_BLOCKS = 50_000;

/** How many of these entries a page can hold with their blocks: always at least one. */
export function fitBlocks(rows: (Row | undefined)[]): number {
  let blocks = 0;
  const over = rows.findIndex((row) => {
    blocks += row ? blockCount(row) : 0;
    return blocks > PAGE_BLOCKS;
  });
  return over === -1 ? rows.length : Math.max(1, over);
}

export async function toEntries(view: View, items: Located[], withBlocks = false): Promise<Entry[]> {
  if (!withBlocks) return items.map(toEntry);
  if (sumOf(items, ({ row }) => blockCount(row)) > LIMITS.answerBlocks) {
    throw new LimitExceededError(`One answer holds at most ${formatNumber(LIMITS.answerBlocks)} blocks.`, {
      hint: "Ask about fewer files at once.",
      limit: LIMITS.answerBlocks,
    });
  }
  const entries: Entry[] = [];
  for (const item of items) {
    const entry = toEntry(item);
    if (entry.type === "file") entry.blocks = await blocksOf(view, item.row);
    entries.push(entry);
  }
  return entries;
}
