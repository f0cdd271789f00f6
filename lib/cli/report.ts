import type { Command } from "commander";
import { UsageError } from "./failure.ts";
import { note, print, printable } from "./terminal.ts";

export interface ReportOptions {
  json?: boolean;
  query?: string;
}

async function compileQuery(query: string): Promise<(data: unknown) => unknown> {
  const { compileExpression } = await import("../transform/expression.ts");
  try {
    return compileExpression(query);
  } catch (error) {
    const { message, hint = "See https://jmespath.org for the syntax." } = error as UsageError;
    throw new UsageError(message, hint);
  }
}

/** Adds `--json` and `--query`. A wrong query is refused before the command does anything. */
export function reporting(command: Command): Command {
  return command
    .option("--json", "print JSON")
    .option("--query <jmespath>", "print JSON, filtered by a JMESPath expression")
    .hook("preAction", async () => {
      const { query } = command.opts<ReportOptions>();
      if (query !== undefined) await compileQuery(query);
    });
}

export function wantsJson({ json, query }: ReportOptions): boolean {
  return Boolean(json) || query !== undefined;
}

// JSON's own escapes leave out some characters that terminals act on.
const toJson = (data: unknown) => JSON.stringify(data ?? null, null, 2).replace(/[^\n -~]+/g, printable);

/** Prints `data` as JSON if that was asked for, and otherwise calls `forPeople`. */
export async function report(data: unknown, options: ReportOptions, forPeople: () => unknown): Promise<void> {
  if (!wantsJson(options)) await forPeople();
  else await print(`${toJson(options.query === undefined ? data : (await compileQuery(options.query))(data))}\n`);
}

/** Prints a list page by page, as one JSON array or through `forPeople`. Only `--query` holds it whole. */
export async function reportList<Item>(
  pages: AsyncIterable<{ items: Item[] }>,
  options: ReportOptions,
  { forPeople, whenEmpty }: { forPeople: (items: Item[]) => Promise<void>; whenEmpty?: string },
): Promise<void> {
  if (options.query !== undefined) {
    const all: Item[][] = [];
    for await (const { items } of pages) all.push(items);
    return report(all.flat(), options, () => {});
  }
  let empty = true;
  for await (const { items } of pages) {
    if (items.length === 0) continue;
    if (options.json) await print(`${empty ? "[" : ","}${toJson(items).slice(1, -"\n]".length)}`);
    else await forPeople(items);
    empty = false;
  }
  if (options.json) await print(empty ? "[]\n" : "\n]\n");
  else if (empty && whenEmpty) note(whenEmpty);
}
