import { z } from "zod";
import { InvalidArgumentError } from "../core/errors.ts";
import type { Page } from "../core/wire/common.ts";

export function encodeCursor(position: unknown): string {
  return Buffer.from(JSON.stringify(position)).toString("base64url");
}

export function badCursor(): Error {
  return new InvalidArgumentError("The cursor does not belong to this list.", {
    hint: "Pass the nextCursor of the page before, with the same other parameters.",
  });
}

export function decodeCursor<Position>(cursor: string | undefined, schema: z.ZodType<Position>): Position | undefined {
  if (cursor === undefined) return undefined;
  try {
    return schema.parse(JSON.parse(Buffer.from(cursor, "base64url").toString()));
  } catch {
    throw badCursor();
  }
}

export const numberCursor = z.int();

/** A page from up to `limit` + 1 rows: the extra one only shows that more follow. */
export function pageFrom<Row>(rows: Row[], limit: number, positionOf: (row: Row) => unknown): Page<Row> {
  const items = rows.slice(0, limit);
  const last = items.at(-1);
  return { items, nextCursor: rows.length > limit && last !== undefined ? encodeCursor(positionOf(last)) : null };
}

export async function take<Item>(items: AsyncIterable<Item>, count: number): Promise<Item[]> {
  const taken: Item[] = [];
  for await (const item of items) if (taken.push(item) >= count) break;
  return taken;
}
