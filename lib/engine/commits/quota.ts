import { LimitExceededError, NoSpaceError, QuotaExceededError } from "../../core/errors.ts";
import { formatBytes, formatNumber, quoted } from "../../core/format.ts";
import { MiB } from "../../core/limits.ts";
import type { Queries } from "../../store/database.ts";
import type { Engine } from "../engine.ts";
import type { State } from "../tree/rows.ts";
import { labelOf, type Volume } from "../volumes/volume.ts";

/** Refuses growth that does not fit beside the files and others' reservations. Anything else always passes. */
export async function checkQuota(
  { db }: Engine,
  queries: Queries,
  volume: Volume,
  neededBytes: number,
  ownStaging = "",
): Promise<void> {
  if (volume.quotaMiB === null || neededBytes <= 0) return;
  const others = await queries
    .selectFrom("stagings")
    .select((column) => column.fn.sum<number | null>("reserveBytes").as("bytes"))
    .where("volume", "=", volume.key)
    .where("expiresAt", ">", db.now())
    .where("id", "!=", ownStaging)
    .executeTakeFirst();
  const reservedBytes = Number(others?.bytes ?? 0);
  const { usedBytes } = volume;
  const quotaBytes = volume.quotaMiB * MiB;
  const left = Math.max(0, quotaBytes - usedBytes - reservedBytes);
  if (neededBytes <= left) return;
  const reserved = reservedBytes > 0 ? `, with ${formatBytes(reservedBytes)} reserved by uploads under way` : "";
  // Rounded sizes can look equal.
  const show =
    formatBytes(neededBytes) === formatBytes(left) ? (bytes: number) => `${formatNumber(bytes)} B` : formatBytes;
  throw new QuotaExceededError(
    `This needs ${show(neededBytes)}, but ${quoted(labelOf(volume))} has ${show(left)} left of its ${formatBytes(quotaBytes)} quota${reserved}.`,
    {
      hint: "Remove some files, or ask an admin to raise the quota.",
      quotaBytes,
      usedBytes,
      reservedBytes,
      neededBytes,
    },
  );
}

export function checkVolumeLimits({ settings }: Engine, volume: Volume, before: State, after: State): void {
  const limit = settings.version1Entries;
  if (volume.version === 1 && after.descendants > Math.max(limit, before.descendants)) {
    throw new NoSpaceError(`A version 1 volume holds at most ${formatNumber(limit)} entries.`, {
      hint: "`tome upgrade` makes it version 2, which has no such limit.",
      limit,
    });
  }
  // Copies move no bytes, so totals could otherwise outgrow what a JSON number holds exactly.
  if (!Number.isSafeInteger(after.size)) throw new LimitExceededError("A volume's files total less than 8 PiB.");
}
