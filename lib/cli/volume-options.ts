import { type Command, InvalidArgumentError } from "commander";
import { parseAmount, parseCount } from "./options.ts";

export interface SettingOptions {
  quota?: number;
  retention?: number;
  label?: Record<string, string>;
}

function parseLabel(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const split = text.indexOf("=");
  if (split < 1) throw new InvalidArgumentError("Give it as KEY=VALUE.");
  return { ...earlier, [text.slice(0, split)]: text.slice(split + 1) };
}

function parseQuota(text: string): number {
  if (/^\d+$/.test(text)) return parseCount(text);
  throw new InvalidArgumentError("Give a whole number of MiB, such as 10240 for 10 GiB.");
}

/** The options that `create` and `update` share. */
export function withSettings(command: Command): Command {
  return command
    .option("--quota <mib>", "the most that its files may hold, in MiB; 0 for no limit", parseQuota)
    .option("--retention <days>", "how long replaced and deleted files can be restored", parseAmount)
    .option("--label <key=value>", "set a label (repeatable)", parseLabel);
}

export function settingsOf({ quota, retention, label }: SettingOptions) {
  return { quotaMiB: quota, retentionDays: retention, labels: label };
}

export function formatLabels(labels: Record<string, string>): string {
  return Object.entries(labels)
    .map(([key, value]) => `${key}=${value}`)
    .join(", ");
}
