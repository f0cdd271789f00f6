import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { SearchInput } from "@/components/ui/input.tsx";
import { Notice } from "@/components/ui/states.tsx";

/** For whatever scrolls: the arrow keys move only what has the focus. */
export const SCROLLS_BY_KEYBOARD = { tabIndex: 0 };

/** The row of controls above a viewer. */
export function Toolbar({ children }: { children: ReactNode }) {
  return (
    <div className="flex min-h-10 shrink-0 flex-wrap items-center gap-x-2 gap-y-1 border-b px-3 py-1.5">{children}</div>
  );
}

interface SearchBarProps extends Omit<ComponentProps<typeof SearchInput>, "onChange" | "className"> {
  onSearch: (text: string) => void;
}

/** A toolbar that starts with a search box. */
export function SearchBar({ onSearch, children, ...input }: SearchBarProps) {
  return (
    <Toolbar>
      <SearchInput className="min-w-0 max-w-96 flex-1" onChange={(event) => onSearch(event.target.value)} {...input} />
      {children}
    </Toolbar>
  );
}

/** The row of facts under a viewer. */
export function Footer({ children }: { children: ReactNode }) {
  return (
    <div className="flex min-h-10 shrink-0 flex-wrap items-center gap-x-3 gap-y-1 border-t bg-subtle px-4 py-1 text-muted text-xs tabular-nums">
      {children}
    </div>
  );
}

/** A remark across the top of a viewer. */
export function Banner({ tone = "info", children }: Pick<ComponentProps<typeof Notice>, "tone" | "children">) {
  return (
    <Notice tone={tone} className="shrink-0 rounded-none border-x-0 border-t-0 px-4">
      {children}
    </Notice>
  );
}

export function Notes({ notes, tone }: { notes: string[]; tone?: "warning" }) {
  return notes.length > 0 && <Banner tone={tone}>{notes.slice(0, 4).join(" ")}</Banner>;
}

/** An area that scrolls, by keyboard too. */
export function Scroller({ label, className, ...props }: ComponentProps<"section"> & { label: string }) {
  return (
    <section
      aria-label={label}
      {...SCROLLS_BY_KEYBOARD}
      className={clsx("relative min-h-0 flex-1 overflow-auto -outline-offset-2", className)}
      {...props}
    />
  );
}

export function Facts({ facts, className }: { facts: { label: string; value: ReactNode }[]; className?: string }) {
  return (
    <dl className={clsx("flex flex-wrap gap-x-7 gap-y-3", className)}>
      {facts.map(({ label, value }) => (
        <div key={label} className="min-w-0">
          <dt className="text-muted text-xs">{label}</dt>
          <dd className="wrap-anywhere font-medium tabular-nums">{value}</dd>
        </div>
      ))}
    </dl>
  );
}
