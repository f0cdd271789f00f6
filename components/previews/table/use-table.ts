import { useRef } from "react";
import type { TableOptions } from "@/lib/preview/table/open-table.ts";
import type { TablePage } from "@/lib/preview/table/table.ts";
import { useParsed } from "../parser/use-parsed.ts";

/** The first `count` rows. When only `count` grows, the parser goes on from where it was. */
export function useTable(options: TableOptions, count: number) {
  const open = useRef<{ version: string; table?: TablePage }>(undefined);
  return useParsed(["table", options, count], async (parser, file) => {
    const version = JSON.stringify([file.etag, options]);
    const earlier = open.current?.version === version ? open.current.table : undefined;
    // It has no table until this reading succeeds, so that one after a failure starts afresh.
    const reading: typeof open.current = { version };
    open.current = reading;

    const page = await (earlier
      ? parser.call("moreRows", count - earlier.rows.length)
      : parser.call("table", file, options, count));
    reading.table = earlier
      ? { ...page, rows: earlier.rows.concat(page.rows), clipped: earlier.clipped || page.clipped }
      : page;
    return reading.table;
  });
}
