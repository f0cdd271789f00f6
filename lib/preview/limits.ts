import { KiB, MiB } from "../core/limits.ts";
import { SECOND } from "../core/time.ts";

/** What keeps a preview quick, whatever the file holds. Sizes are in bytes. */
export const PREVIEW_LIMITS = {
  /** How long a parser may compute for one request. Waiting for the network does not count. */
  parseTime: 15 * SECOND,
  /** The most that one request reads of a file. */
  readBytes: 256 * MiB,
  /** Text up to this size is shown whole, and can be edited. */
  wholeTextBytes: 1 * MiB,
  /** How much of longer text is shown at first, and at most. */
  textWindowBytes: 256 * KiB,
  largestTextWindowBytes: 8 * MiB,
  markdownBytes: 512 * KiB,
  notebookBytes: 32 * MiB,
  /** A CSV or JSON Lines file up to this size is read to its end, to count its rows. */
  countedTableBytes: 4 * MiB,
  rowCharacters: 4 * MiB,
  cellCharacters: 32 * KiB,
  /** All the cells of one request together. */
  tableCharacters: 64 * MiB,
  rows: 100_000,
  columns: 2000,
  chartRows: 500_000,
  chartBytes: 32 * MiB,
  /** A model's header, a Parquet footer or a zip's member list. */
  headerBytes: 100 * MiB,
  /** Tensors, metadata keys or zip members. */
  items: 500_000,
  /** A Parquet page once decompressed, and the pages held at one time. */
  pageBytes: 128 * MiB,
  heldPageBytes: 512 * MiB,
  pageValues: 5_000_000,
} as const;
