import type { SingleBar } from "cli-progress";
import { formatBytes, formatNumber } from "../core/format.ts";
import { SECOND } from "../core/time.ts";
import type { Progress } from "../sdk/transfer/progress.ts";

/** A command that ends sooner shows no bar. */
const DELAY = 250;
const RATE_WINDOW = 5 * SECOND;
const BAR_COLUMNS = { least: 8, most: 30 };

function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

interface Frame {
  verb: string;
  progress: Progress;
  /** Bytes done each second. */
  rate: number;
  columns: number;
  /** The total is not known, as for standard input. */
  openEnded?: boolean | undefined;
}

/** One line that fits the terminal: on a narrow one, the least useful facts go first. */
export function progressLine({ verb, progress, rate, columns, openEnded }: Frame): string {
  const { files, totalFiles, bytes, totalBytes } = progress;
  const speed = `${formatBytes(rate)}/s`;
  if (openEnded) return `${verb}  ${formatBytes(bytes)}  ${speed}`;
  if (files === 0 && bytes === 0) return `${verb}  ${formatBytes(totalBytes)}…`;

  const share = Math.min(1, totalBytes > 0 ? bytes / totalBytes : files / totalFiles);
  const total = formatBytes(totalBytes);
  const allFiles = formatNumber(totalFiles);
  const left = rate > 0 ? `${formatDuration(Math.ceil((totalBytes - bytes) / rate))} left` : "";
  // Each has a fixed width, so the bar does not jitter.
  const facts = [
    `${Math.floor(share * 100)}%`.padStart(4),
    `${formatBytes(bytes).padStart(8)} of ${total}`,
    speed.padStart(10),
    (share === 1 ? "finishing" : left).padEnd(16),
    ...(totalFiles > 1 ? [`${formatNumber(files).padStart(allFiles.length)} of ${allFiles} files`] : []),
  ];
  const room = () => columns - `${verb}  ${facts.join("  ")}  `.length;
  while (facts.length > 1 && room() < BAR_COLUMNS.least) facts.pop();
  const width = Math.max(0, Math.min(room(), BAR_COLUMNS.most));
  return `${verb} ${"█".repeat(Math.round(share * width)).padEnd(width, "░")} ${facts.join("  ")}`.trimEnd();
}

/** Runs a transfer with a progress bar on standard error, if that is a terminal. */
export async function withProgressBar<Result>(
  { verb, openEnded }: Pick<Frame, "verb" | "openEnded">,
  transfer: (onProgress?: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return transfer();
  const { default: bars } = await import("cli-progress");
  let progress: Progress = { files: 0, totalFiles: 0, bytes: 0, totalBytes: 0, bytesTransferred: 0 };
  const samples = [{ time: performance.now(), bytes: 0 }];
  const format = () => {
    const now = { time: performance.now(), bytes: progress.bytes };
    samples.push(now);
    while (samples.length > 2 && now.time - (samples[0] ?? now).time > RATE_WINDOW) samples.shift();
    const first = samples[0] ?? now;
    const rate = Math.max(0, ((now.bytes - first.bytes) * SECOND) / (now.time - first.time));
    return progressLine({ verb, progress, rate, openEnded, columns: process.stderr.columns || 80 });
  };

  let bar: SingleBar | undefined;
  const timer = setTimeout(() => {
    bar = new bars.SingleBar({ format, clearOnComplete: true, linewrap: true, gracefulExit: false });
    bar.start(1, 0);
  }, DELAY);
  try {
    return await transfer((latest) => {
      progress = latest;
    });
  } finally {
    clearTimeout(timer);
    bar?.stop();
  }
}
