import clsx from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";

const VARIANTS = {
  primary: "bg-accent-solid text-white shadow-control hover:brightness-110",
  secondary: "border border-line-strong bg-surface text-fg shadow-control hover:bg-hover",
  ghost: "text-muted hover:bg-hover hover:text-fg aria-expanded:bg-hover aria-pressed:bg-hover aria-pressed:text-fg",
  danger: "bg-danger-solid text-white shadow-control hover:brightness-110",
  /** Leads to a dangerous step without being one. */
  caution: "border border-line-strong bg-surface text-danger shadow-control hover:bg-danger-soft",
};

const BASE =
  "inline-flex shrink-0 select-none items-center justify-center gap-1.5 whitespace-nowrap rounded-md font-medium disabled:pointer-events-none disabled:opacity-45";

export interface ButtonLook {
  variant?: keyof typeof VARIANTS;
  size?: "sm" | "md";
}

/** A button's classes, for a link that should look like one. */
export function buttonClass({ variant = "secondary", size = "md" }: ButtonLook = {}): string {
  return clsx(BASE, VARIANTS[variant], size === "sm" ? "h-7 px-2" : "h-8 px-3");
}

interface ButtonProps extends ComponentProps<"button">, ButtonLook {
  icon?: LucideIcon;
  /** Shows a spinner and ignores clicks, but keeps the focus, which `disabled` would drop. */
  busy?: boolean;
}

export function Button({ variant, size, icon: Icon, busy, className, children, onClick, ...props }: ButtonProps) {
  return (
    <button
      type="button"
      aria-busy={busy || undefined}
      className={clsx(buttonClass({ variant, size }), className)}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      {...props}
    >
      {busy ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<"button">, ButtonLook {
  icon: LucideIcon;
  /** Its accessible name and its tooltip. */
  label: string;
}

export function iconButtonClass({ variant = "ghost", size }: ButtonLook = {}): string {
  return clsx(BASE, VARIANTS[variant], size === "sm" ? "size-7" : "size-8");
}

export function IconButton({ icon: Icon, label, variant, size, className, ...props }: IconButtonProps) {
  return (
    <button
      type="button"
      aria-label={label}
      data-tooltip={label}
      className={clsx(iconButtonClass({ variant, size }), className)}
      {...props}
    >
      <Icon />
    </button>
  );
}
