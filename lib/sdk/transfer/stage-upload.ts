import type { Staging } from "../../client/staging.ts";
import { sumOf } from "../../core/collections.ts";
import { PreconditionFailedError } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import type { Operation } from "../../core/wire/commits.ts";
import type { BlockRef } from "../../core/wire/entries.ts";
import type { BlockSender } from "./block-sender.ts";
import { describeLocal } from "./local-tree.ts";
import type { Series } from "./pipeline.ts";
import { type FileToSend, sendFiles } from "./send-files.ts";
import { type ByteStream, sendStream } from "./send-stream.ts";
import type { PlannedEntry } from "./upload-plan.ts";

const READS_OF_A_CHANGING_FILE = 3;

type PlannedFile = PlannedEntry & FileToSend;

export interface StageOptions {
  staging: Staging;
  sender: BlockSender;
  force?: boolean | undefined;
  hardLinks: boolean;
  signal?: AbortSignal | undefined;
  /** The blocks of streams that were read already, since a stream cannot be read twice. */
  streamed: Map<ByteStream, BlockRef[]>;
  /** Reserves quota for bytes that the plan could not count. */
  grow: (size: number) => Promise<void>;
}

/** The operation that makes an entry. Only a file needs `blocks`. */
export function operationFor(
  { path, type, mode, mtime, target = "" }: Omit<PlannedEntry, "source">,
  { blocks = [], force }: { blocks?: BlockRef[]; force?: boolean | undefined },
): Operation {
  if (type === "file") return { op: "put", path, blocks, mode, mtime, force };
  if (type === "directory") return { op: "mkdir", path, mode, mtime, force };
  if (type === "symlink") return { op: "symlink", path, target, mtime, force };
  return { op: "mknod", path, type, mode, mtime, force };
}

/** Sends the plan's bytes and adds its operations to the staging. */
export async function stageUpload(plan: AsyncIterable<PlannedEntry[]>, options: StageOptions): Promise<void> {
  const { staging, sender, force, signal, streamed } = options;
  const { tally } = sender;
  const firstLinks = new Map<string, string>();
  const links: Operation[] = [];

  async function stageStream(entry: PlannedEntry, stream: ByteStream) {
    const admit = async (size: number) => {
      await options.grow(size);
      tally.add({ totalBytes: size });
    };
    const earlier = streamed.get(stream);
    const blocks = earlier ?? (await sendStream(sender, stream, { stored: entry.stored, signal, admit }));
    streamed.set(stream, blocks);
    await staging.add(operationFor(entry, { blocks, force }));
    tally.add({ files: 1, bytes: sumOf(earlier ?? [], ({ size }) => size) });
  }

  async function* files(): AsyncGenerator<PlannedFile> {
    for await (const page of plan) {
      for (const entry of page) {
        const { source, path, inode } = entry;
        const first = inode && firstLinks.get(inode);
        if (entry.type !== "file") await staging.add(operationFor(entry, { force }));
        else if (typeof source !== "string" && !(source instanceof Uint8Array)) await stageStream(entry, source);
        else if (first && first !== path) {
          links.push({ op: "link", from: first, to: path, force });
          tally.add({ files: 1, bytes: entry.size });
        } else {
          if (inode && options.hardLinks) firstLinks.set(inode, path);
          yield entry as PlannedFile;
        }
      }
    }
  }

  async function stageFiles(due: Series<PlannedFile>, reads: number): Promise<void> {
    const again: PlannedFile[] = [];
    for await (const { file, blocks, changed, error } of sendFiles(sender, due, signal)) {
      if (error) throw error;
      if (blocks && !changed) {
        await staging.add(operationFor(file, { blocks, force }));
        tally.add({ files: 1 });
      } else if (reads < READS_OF_A_CHANGING_FILE) again.push(file);
      else throw keepsChanging(file);
    }
    if (again.length > 0) await stageFiles(again.map(afresh), reads + 1);
  }

  function afresh(file: PlannedFile): PlannedFile {
    const now = describeLocal(String(file.source), file.path);
    if (now.type !== "file") throw keepsChanging(file);
    tally.add({ bytes: -file.size, totalBytes: now.size - file.size });
    return { ...now, stored: file.stored };
  }

  await stageFiles(files(), 1);
  for (const link of links) await staging.add(link);
}

function keepsChanging({ source, path }: PlannedFile): PreconditionFailedError {
  return new PreconditionFailedError(`${quoted(String(source))} kept changing while it was read.`, {
    path,
    hint: "Nothing was committed. Wait until it is written, or leave it out with --exclude.",
  });
}
