import { relativePath, type VolumePath } from "../../core/paths.ts";
import type { Engine } from "../engine.ts";
import { confirmRetained } from "../history/snapshot.ts";
import { isDirectory, type Located, type Row } from "../tree/rows.ts";
import type { View } from "../tree/view.ts";
import { walk } from "../tree/walk.ts";
import { readWindow, windowsOf } from "./block-reader.ts";
import { readFile } from "./read.ts";

export interface Member {
  /** As seen from the base. */
  path: string;
  row: Row;
  content: AsyncIterable<Uint8Array> | Uint8Array | undefined;
}

// Across directories, or each small one would cost a request to S3.
const ENTRIES_AT_ONCE = 1000;

async function* batchesOf(view: View, tops: Located[], base: VolumePath): AsyncGenerator<Located[]> {
  for (const { path, row } of tops) {
    const name = relativePath(path, base);
    if (name !== "") yield [{ path: name, row }];
    if (isDirectory(row)) yield* walk(view, row, name);
  }
}

/** Some entries and all below them, with their bytes, as of one commit. Small files are read many at a time. */
export async function* readTree(engine: Engine, view: View, tops: Located[], base: VolumePath): AsyncGenerator<Member> {
  async function* withContent(batch: Located[]): AsyncGenerator<Member> {
    const small = (row: Row) => (row.type === "file" && row.size > 0 && row.list === null ? row.etag : null);
    for (const window of windowsOf(batch.map((item) => ({ ...item, size: small(item.row) ? item.row.size : 0 })))) {
      const blocks = await readWindow(
        engine,
        view.volume,
        window.flatMap(({ row }) => small(row) ?? []),
      );
      for (const { path, row } of window) {
        const content = small(row) ? blocks.shift() : row.type === "file" ? readFile(engine, view, row) : undefined;
        yield { path, row, content };
      }
    }
  }

  const release = engine.pins.hold(view.volume, view.at, { long: true });
  try {
    const gathered: Located[] = [];
    for await (const batch of batchesOf(view, tops, base)) {
      if (gathered.push(...batch) >= ENTRIES_AT_ONCE) yield* withContent(gathered.splice(0));
    }
    yield* withContent(gathered);
    await confirmRetained(view);
  } finally {
    release();
  }
}
