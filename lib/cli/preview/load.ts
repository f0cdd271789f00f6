import type { VolumeClient } from "../../client/volume-client.ts";
import { InvalidArgumentError, IsADirectoryError, messageOf } from "../../core/errors.ts";
import { quoted } from "../../core/format.ts";
import type { Entry } from "../../core/wire/entries.ts";
import { hasSourceText } from "../../preview/formats.ts";
import { HEX_ROW_BYTES } from "../../preview/hex.ts";
import { PREVIEW_LIMITS } from "../../preview/limits.ts";
import { reasonOf } from "../../preview/problems.ts";
import type { FileRef, Readers } from "../../preview/readers.ts";
import type { Encoding } from "../../preview/text/encodings.ts";
import type { Parser } from "../../preview/worker/parser.ts";
import { showArchive, showArray, showBinary, showNotebook, showTable, showText } from "./show.ts";
import { showModel } from "./show-model.ts";
import type { Shown } from "./shown.ts";
import { startParser } from "./start-parser.ts";

export interface PreviewOptions {
  rows?: number;
  text?: boolean;
  tail?: boolean;
  encoding?: Encoding;
  at?: number;
}

const DEFAULT_ROWS = 100;
const DEFAULT_HEX_ROWS = 16;
const USUAL_LINE_BYTES = 512;

function checkIsFile({ type, path, target = "" }: Entry): void {
  if (type === "directory") {
    throw new IsADirectoryError(`${quoted(path || "/")} is a directory.`, {
      path,
      hint: "tome ls shows what is in it.",
    });
  }
  if (type === "symlink")
    throw new InvalidArgumentError(`${quoted(path)} is a symlink to ${quoted(target)}.`, { path });
  if (type !== "file") throw new InvalidArgumentError(`${quoted(path)} is a ${type}, which has no content.`, { path });
}

async function readAsText(parser: Parser<Readers>, file: FileRef, options: PreviewOptions): Promise<Shown> {
  const { rows = DEFAULT_ROWS, tail = false, encoding } = options;
  const { textWindowBytes, largestTextWindowBytes } = PREVIEW_LIMITS;
  const bytes = Math.min(Math.max(rows * USUAL_LINE_BYTES, textWindowBytes), largestTextWindowBytes);
  return showText(await parser.call("text", file, { bytes, tail, encoding }), rows, tail);
}

async function read(parser: Parser<Readers>, file: FileRef, options: PreviewOptions): Promise<Shown> {
  if (options.text || options.tail) return readAsText(parser, file, options);
  const { rows, encoding } = options;
  const { format, note } = await parser.call("identify", file);
  const noted = (shown: Shown, remark = note) => (remark ? { ...shown, notes: [remark, ...shown.notes] } : shown);

  switch (format) {
    case "csv":
    case "jsonl":
    case "parquet":
      try {
        return noted(showTable(await parser.call("table", file, { format, encoding }, rows ?? DEFAULT_ROWS)));
      } catch (error) {
        if (format === "parquet" || reasonOf(error) !== "oversized") throw error;
        return noted(await readAsText(parser, file, options), `${messageOf(error)} Its start is shown as text.`);
      }
    case "safetensors":
    case "gguf":
      return noted(showModel(await parser.call("model", file, format), file.path, rows));
    case "npy":
      return noted(showArray(await parser.call("array", file, { count: rows ?? DEFAULT_ROWS })));
    case "zip":
      return noted(showArchive(await parser.call("archive", file), rows));
    case "notebook":
      return showNotebook(await parser.call("notebook", file), rows);
    case "text":
    case "markdown":
      return noted(await readAsText(parser, file, options));
    default:
      if (encoding || (format === "image" && hasSourceText(file.path))) return readAsText(parser, file, options);
      return noted(
        showBinary(await parser.call("bytes", file, 0, (rows ?? DEFAULT_HEX_ROWS) * HEX_ROW_BYTES), file.size),
      );
  }
}

/** Reads a file at one commit, parsing it in a second process that runs the CLI's `parserCommand`. */
export async function loadPreview(volume: VolumeClient, path: string, options: PreviewOptions, parserCommand: string) {
  const { entry, commit } = await volume.stat(path, { at: options.at });
  checkIsFile(entry);
  const parser = startParser(volume, commit, parserCommand);
  try {
    return await read(parser, { path: entry.path, size: entry.size }, options);
  } finally {
    parser.stop();
  }
}
