import clsx from "clsx";

const TONES = { accent: "bg-accent-solid", warning: "bg-warning-solid", danger: "bg-danger-solid", muted: "bg-faint" };

interface ProgressProps {
  label: string;
  value: number;
  max: number;
  tone?: keyof typeof TONES;
  className?: string;
}

export function Progress({ label, value, max, tone = "accent", className }: ProgressProps) {
  const percent = max > 0 ? Math.min(100, (100 * value) / max) : 0;
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={Math.floor(percent)}
      className={clsx("h-1.5 overflow-hidden rounded-full bg-line", className)}
    >
      <div className={clsx("h-full rounded-full transition-[width]", TONES[tone])} style={{ width: `${percent}%` }} />
    </div>
  );
}
