import { formatBytes, formatNumber } from "../../core/format.ts";
import { PREVIEW_LIMITS } from "../limits.ts";
import { oversized } from "../problems.ts";
import type { ByteSource } from "../source.ts";
import type { TextStream } from "../text/text-stream.ts";

/** Parses the record at `start`. It has no row when it is to be skipped, and is nothing when it needs more text. */
export type ParseRow = (text: string, start: number, final: boolean) => { row?: unknown[]; end: number } | undefined;

/** The part of a reader that CSV and JSON Lines share: fetching text as rows are asked for, and counting them. */
export function textRows(source: ByteSource, stream: TextStream, parse: ParseRow) {
  const isCounted = source.size <= PREVIEW_LIMITS.countedTableBytes;
  const waiting: unknown[][] = [];
  let parsed = 0;
  let parsedCharacters = 0;
  let stop: string | undefined;
  const isOver = () => stream.ended && stream.text === "";

  function parseFetched(wanted: number): void {
    const { text, ended } = stream;
    let offset = 0;
    while (offset < text.length && (isCounted || waiting.length < wanted)) {
      const record = parse(text, offset, ended);
      if (!record) break;
      offset = record.end;
      if (!record.row) continue;
      // Rows that nobody can ask for are only counted.
      if (parsed++ <= PREVIEW_LIMITS.chartRows) waiting.push(record.row);
    }
    parsedCharacters += offset;
    stream.take(offset);
  }

  return {
    async read(count: number): Promise<unknown[][]> {
      parseFetched(count);
      while ((isCounted || waiting.length < count) && !isOver() && !stop) {
        if (stream.text.length >= PREVIEW_LIMITS.rowCharacters) {
          const cause = `row ${formatNumber(parsed + 1)} is longer than ${formatBytes(PREVIEW_LIMITS.rowCharacters)}`;
          if (parsed === 0) throw oversized(cause);
          stop = `The table stops here, because ${cause}.`;
        } else {
          await stream.fetch();
          parseFetched(count);
        }
      }
      return waiting.splice(0, count);
    },
    rowCount: () => (isOver() ? parsed : null),
    estimatedRowCount() {
      const parsedBytes = (stream.offset * parsedCharacters) / (parsedCharacters + stream.text.length);
      return parsed > 0 && !stop ? Number(((parsed * source.size) / parsedBytes).toPrecision(2)) : undefined;
    },
    notes: () => (stop ? [stop] : []),
  };
}
