import clsx from "clsx";
import type { LucideIcon } from "lucide-react";

interface SegmentedProps<Value extends string> {
  label: string;
  /** An option with an icon shows only that. */
  options: readonly { value: Value; label: string; icon?: LucideIcon }[];
  value: Value;
  onChange: (value: Value) => void;
  size?: "sm" | "md";
}

/** A choice among a few ways to see the same thing. */
export function Segmented<Value extends string>({ label, options, value, onChange, size }: SegmentedProps<Value>) {
  return (
    <fieldset
      aria-label={label}
      className={clsx("inline-flex shrink-0 rounded-md bg-hover p-0.5", size === "sm" ? "h-7" : "h-8")}
    >
      {options.map(({ icon: Icon, ...option }) => (
        <button
          key={option.value}
          type="button"
          aria-pressed={option.value === value}
          aria-label={Icon && option.label}
          data-tooltip={Icon && option.label}
          onClick={() => onChange(option.value)}
          className={clsx(
            "flex items-center whitespace-nowrap rounded-[5px] font-medium text-muted ring-line-strong hover:text-fg aria-pressed:bg-surface aria-pressed:text-fg aria-pressed:shadow-control aria-pressed:ring-1",
            Icon ? "px-1.5" : "px-2.5",
          )}
        >
          {Icon ? <Icon /> : option.label}
        </button>
      ))}
    </fieldset>
  );
}
