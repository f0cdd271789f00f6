import { InvalidArgumentError } from "@/lib/core/errors.ts";
import { quoted } from "@/lib/core/format.ts";

/** In MiB, the unit that quotas are kept in. */
export const QUOTA_UNITS = { MiB: 1, GiB: 1024, TiB: 1024 ** 2 };

export interface QuotaDraft {
  amount: string;
  unit: keyof typeof QUOTA_UNITS;
}

export function quotaDraft(quotaMiB: number | null): QuotaDraft {
  if (!quotaMiB) return { amount: "", unit: "GiB" };
  const unit = (["TiB", "GiB"] as const).find((name) => quotaMiB % QUOTA_UNITS[name] === 0) ?? "MiB";
  return { amount: String(quotaMiB / QUOTA_UNITS[unit]), unit };
}

/** A comma is refused, not guessed at: "1,500" is a thousand times more in some countries than in others. */
export function parseAmount(text: string, what: string): number {
  if (/^\s*(\d+\.?\d*|\.\d+)\s*$/.test(text)) return Number(text);
  throw new InvalidArgumentError(`${what} must be a number such as 20 or 1.5, not ${quoted(text)}.`);
}

export function parseQuota({ amount, unit }: QuotaDraft): number | null {
  if (amount.trim() === "") return null;
  // Upwards, so that a tiny quota does not become 0, which means none.
  return Math.ceil(parseAmount(amount, "The quota") * QUOTA_UNITS[unit]) || null;
}

export interface LabelDraft {
  id: number;
  key: string;
  value: string;
  added?: boolean;
}

let nextId = 0;

export const newLabel = (): LabelDraft => ({ id: nextId++, key: "", value: "", added: true });

export function labelDrafts(labels: Record<string, string>): LabelDraft[] {
  return Object.entries(labels).map(([key, value]) => ({ id: nextId++, key, value }));
}

export function parseLabels(drafts: LabelDraft[]): Record<string, string> {
  const labels = new Map<string, string>();
  for (const { key: typed, value } of drafts) {
    const key = typed.trim();
    if (key === "" && value === "") continue;
    if (key === "") throw new InvalidArgumentError(`The label with the value ${quoted(value)} needs a key.`);
    if (labels.has(key)) throw new InvalidArgumentError(`Two labels have the key ${quoted(key)}.`);
    labels.set(key, value);
  }
  return Object.fromEntries(labels);
}

/** Only what the user changed, so that a label which someone else set meanwhile stays. */
export function labelChanges(before: Record<string, string>, drafts: LabelDraft[]): Record<string, string | null> {
  const after = parseLabels(drafts);
  const removed = Object.keys(before).filter((key) => !Object.hasOwn(after, key));
  const set = Object.entries(after).filter(([key, value]) => before[key] !== value);
  return Object.fromEntries([...removed.map((key) => [key, null]), ...set]);
}
