import clsx from "clsx";
import { LoaderCircle } from "lucide-react";

/** Stands for text that is on its way. Give it a width. */
export function Skeleton({ className }: { className?: string }) {
  return <span aria-hidden className={clsx("block min-h-3 animate-placeholder rounded-sm bg-hover", className)} />;
}

const WIDTHS = ["w-48", "w-32", "w-56", "w-40", "w-28", "w-44"];

/** Stands for a list that is on its way. */
export function SkeletonRows() {
  return (
    <div role="status" aria-label="Loading">
      {WIDTHS.map((width) => (
        <div key={width} className="flex h-9 items-center gap-3 px-4">
          <Skeleton className="size-4" />
          <Skeleton className={width} />
          <Skeleton className="ml-auto w-14" />
        </div>
      ))}
    </div>
  );
}

export function Spinner({ label = "Loading", className }: { label?: string; className?: string }) {
  return (
    <span
      role="status"
      aria-label={label}
      className={clsx("flex animate-placeholder items-center justify-center text-faint", className)}
    >
      <LoaderCircle className="animate-spin" />
    </span>
  );
}
