import { diffWordsWithSpace, type StructuredPatchHunk, structuredPatch } from "diff";
import { lineEndsIn, withLineFeeds } from "@/components/previews/text/line-ends.ts";
import { sumOf } from "@/lib/core/collections.ts";
import { formatCount } from "@/lib/core/format.ts";
import { SECOND } from "@/lib/core/time.ts";
import { decode } from "@/lib/preview/text/decode.ts";
import { detectEncoding } from "@/lib/preview/text/detect-encoding.ts";
import { chooseEncoding } from "@/lib/preview/text/read-text.ts";

export interface DiffLine {
  /** A gap stands for unchanged lines that are left out. */
  kind: "same" | "added" | "removed" | "gap";
  text: string;
  before?: number | undefined;
  after?: number | undefined;
  /** The line that this one replaces, or is replaced by. */
  counterpart?: string;
}

export interface TextComparison {
  lines: DiffLine[];
  /** Differences that lines cannot show, or why there are no lines. */
  remarks: string[];
}

// The comparison runs on the page's own thread.
const TIME_LIMIT = SECOND;

function readSide(bytes: Uint8Array) {
  const detected = bytes.length === 0 ? "utf-8" : detectEncoding(bytes);
  if (!detected) return undefined;
  const { encoding, markBytes } = chooseEncoding(bytes, detected);
  const raw = decode(bytes.subarray(markBytes), encoding);
  const text = withLineFeeds(raw);
  const isEnded = text === "" || text.endsWith("\n");
  return {
    text: isEnded ? text : `${text}\n`,
    isEnded,
    // ASCII is the same in UTF-8 and in a code page, so it says nothing about which was meant.
    encoding: markBytes === 0 && bytes.every((byte) => byte > 0 && byte < 0x80) ? undefined : encoding.toUpperCase(),
    isMarked: markBytes > 0,
    lineEnds: lineEndsIn(raw).join(" and "),
  };
}

type Side = NonNullable<ReturnType<typeof readSide>>;

function remarksOn(before: Side, after: Side): string[] {
  if (before.text === "" || after.text === "") return [];
  const went = (what: string, from = "", to = "") => from !== to && from && to && `${what} went from ${from} to ${to}.`;
  const came = (what: string, was: boolean, is: boolean) => was !== is && `${what} was ${is ? "added" : "removed"}.`;
  return [
    went("The encoding", before.encoding, after.encoding),
    came("A byte-order mark", before.isMarked, after.isMarked),
    went("Line ends", before.lineEnds, after.lineEnds),
    came("The final line end", before.isEnded, after.isEnded),
  ].filter((remark): remark is string => Boolean(remark));
}

/** Compares two files as text, whatever their encodings and line ends. A change of those is a remark, not a diff. */
export function compareTexts(beforeBytes: Uint8Array, afterBytes: Uint8Array): TextComparison {
  const [before, after] = [readSide(beforeBytes), readSide(afterBytes)];
  if (!before || !after) return { lines: [], remarks: ["This is not text, so it has no lines to compare."] };
  const remarks = remarksOn(before, after);
  const patch = structuredPatch("", "", before.text, after.text, "", "", { context: 3, timeout: TIME_LIMIT });
  if (!patch) return { lines: [], remarks: ["These versions differ in too many lines to compare here.", ...remarks] };
  if (patch.hunks.length === 0) return { lines: [], remarks: ["The text is the same.", ...remarks] };
  return { lines: patch.hunks.flatMap(linesOf), remarks };
}

function linesOf(hunk: StructuredPatchHunk, index: number, hunks: StructuredPatchHunk[]): DiffLine[] {
  let [before, after] = [hunk.oldStart, hunk.newStart];
  const previous = hunks[index - 1];
  const skipped = before - (previous ? previous.oldStart + previous.oldLines : 1);
  const lines: DiffLine[] = skipped > 0 ? [{ kind: "gap", text: formatCount(skipped, "unchanged line") }] : [];
  let removed: DiffLine[] = [];
  let paired = 0;
  for (const signed of hunk.lines) {
    const kind = signed[0] === "+" ? "added" : signed[0] === "-" ? "removed" : "same";
    const line: DiffLine = { kind, text: signed.slice(1) };
    if (kind !== "added") line.before = before++;
    if (kind !== "removed") line.after = after++;
    lines.push(line);

    const replaced = kind === "added" ? removed[paired++] : undefined;
    if (replaced) [line.counterpart, replaced.counterpart] = [replaced.text, line.text];
    if (kind === "removed") removed.push(line);
    if (kind === "same") [removed, paired] = [[], 0];
  }
  return lines;
}

/** A line cut into the parts that it shares with its counterpart and those that it does not. */
export function partsOf({ kind, text, counterpart }: DiffLine): { text: string; changed: boolean }[] {
  const whole = [{ text, changed: false }];
  if (counterpart === undefined) return whole;
  const [before, after] = kind === "added" ? [counterpart, text] : [text, counterpart];
  const parts = diffWordsWithSpace(before, after, { maxEditLength: 30 })
    ?.filter((part) => !(kind === "added" ? part.removed : part.added))
    .map((part) => ({ text: part.value, changed: part.added || part.removed }));
  // Marking most of a line says less than marking none of it.
  const shared = sumOf(parts ?? [], (part) => (part.changed ? 0 : part.text.length));
  return parts && shared >= Math.max(before.length, after.length) / 3 ? parts : whole;
}
