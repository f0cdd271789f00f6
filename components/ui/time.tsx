import { useSyncExternalStore } from "react";
import { DAY, HOUR, MINUTE } from "@/lib/core/time.ts";

const dateFormat = new Intl.DateTimeFormat("en", { dateStyle: "medium" });
const fullFormat = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "medium", hourCycle: "h23" });
const relativeFormat = new Intl.RelativeTimeFormat("en");

/** A moment in full, in the viewer's time zone. */
export function formatTime(value: string | number): string {
  return fullFormat.format(new Date(value));
}

function formatAge(date: Date): string {
  const age = Date.now() - date.getTime();
  const span = Math.abs(age);
  if (span < MINUTE) return "just now";
  if (span >= 14 * DAY) return dateFormat.format(date);
  const [unit, length] =
    span < HOUR ? (["minute", MINUTE] as const) : span < DAY ? (["hour", HOUR] as const) : (["day", DAY] as const);
  return relativeFormat.format(-Math.trunc(age / length), unit);
}

const listeners = new Set<() => void>();
let clock: ReturnType<typeof setInterval> | undefined;

function tick() {
  for (const listener of listeners) listener();
}

function onTick(listener: () => void) {
  if (listeners.size === 0) clock = setInterval(tick, MINUTE / 4);
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) clearInterval(clock);
  };
}

interface TimeProps {
  /** ISO 8601 text, or milliseconds since 1970: an entry's `mtime` times 1000. */
  value: string | number;
}

/** "5 minutes ago", kept current, with the full time as its tooltip. */
export function Time({ value }: TimeProps) {
  const date = new Date(value);
  const read = () => formatAge(date);
  const age = useSyncExternalStore(onTick, read, read);
  return (
    <time dateTime={date.toISOString()} data-tooltip={formatTime(value)}>
      {age}
    </time>
  );
}
