export const KiB = 1024;
export const MiB = 1024 * KiB;
export const GiB = 1024 * MiB;

/** Every stated limit. Sizes are in bytes. */
export const LIMITS = {
  nameBytes: 255,
  pathBytes: 4096,
  /** Inclusive: a file is under 1 TiB. */
  fileBytes: 1024 * GiB - 1,
  directoryEntries: 1_000_000,
  version1Entries: 500_000,
  blockBytes: 8 * MiB,
  fileBlocks: 262_144,
  /** The most that one request signed in by cookie downloads, inclusive. */
  browserDownloadBytes: 16 * MiB,
  jsonBodyBytes: 32 * MiB,
  /** Block bytes in one upload or download request. */
  transferBytes: 64 * MiB,
  /** Blocks, hashes, paths or operations in one request. */
  batchItems: 10_000,
  /** Blocks named in one answer. */
  answerBlocks: 524_288,
  stagingPages: 10_000,
  /** Entries that one commit copies or restores. */
  copiedEntries: 10_000_000,
  /** Live mounts, and open stagings, on one volume. */
  volumeLeases: 10_000,
  pageItems: 10_000,
  globLength: 1024,
  globAlternatives: 64,
  expressionLength: 2048,
  searchLength: 255,
  labels: 64,
  labelKeyLength: 63,
  labelValueLength: 255,
  idempotencyKeyLength: 255,
  retentionDays: 36_500,
} as const;

export const DEFAULT_PAGE_ITEMS = 1000;
export const DEFAULT_RETENTION_DAYS = 7;
