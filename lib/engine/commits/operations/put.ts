import { sumOf } from "../../../core/collections.ts";
import { parsePath } from "../../../core/paths.ts";
import type { OperationOf } from "../../../core/wire/commits.ts";
import type { BlockRef } from "../../../core/wire/entries.ts";
import { blockCount, contentEtag } from "../../content/lists.ts";
import { newState, type State } from "../../tree/rows.ts";
import type { Draft } from "../draft.ts";
import { checkFileSize, checkWritable } from "../guards.ts";
import { DEFAULT_FILE_MODE, timeOf, write } from "./create.ts";

export async function put(draft: Draft, operation: OperationOf<"put">): Promise<void> {
  const path = parsePath(operation.path);
  const { blocks } = operation;
  const size = sumOf(blocks, (block) => block.size);
  checkFileSize(path, size);
  const existing = await checkWritable(draft, path, "file", operation);
  const earlier = existing?.type === "file" ? existing : undefined;
  const mode = operation.mode ?? earlier?.mode ?? DEFAULT_FILE_MODE;
  const etag = contentEtag(blocks);
  const list =
    blocks.length < 2 ? null : earlier?.etag === etag ? earlier.list : await storeList(draft, blocks, earlier);
  await write(draft, path, existing, { ...newState("file", mode, timeOf(draft, operation.mtime)), size, etag, list });
}

/** An append adds to the earlier file's list, unless another file has done so first. */
async function storeList(draft: Draft, blocks: BlockRef[], earlier: State | undefined): Promise<number> {
  const base = earlier && (await canExtend(draft, earlier, blocks)) ? earlier : undefined;
  const list = base?.list ?? draft.newId();
  let end = base?.size ?? 0;
  const extents = blocks.slice(base ? blockCount(base) : 0).map(({ hash, size }) => {
    end += size;
    return { volume: draft.volume.key, list, start: end - size, hash, size };
  });
  await draft.view.dialect.insertMany(draft.tx, "extents", extents);
  draft.journal.lists.add(list);
  return list;
}

async function canExtend({ tx, volume }: Draft, earlier: State, blocks: BlockRef[]): Promise<boolean> {
  if (earlier.list === null || contentEtag(blocks.slice(0, blockCount(earlier))) !== earlier.etag) return false;
  const inList = tx
    .selectFrom("extents")
    .select("start")
    .where("volume", "=", volume.key)
    .where("list", "=", earlier.list);
  return !(await inList.where("start", "=", earlier.size).executeTakeFirst());
}
