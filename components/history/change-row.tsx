import clsx from "clsx";
import { ChevronRight, Eye, History } from "lucide-react";
import { lazy, memo, Suspense, useState } from "react";
import { Link } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { useVolume } from "@/components/api/volumes.ts";
import { buttonClass } from "@/components/ui/button.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { formatBytes } from "@/lib/core/format.ts";
import type { Change } from "@/lib/core/wire/history.ts";
import { ActionIcon } from "./action-icon.tsx";
import { VERBS } from "./summary.ts";

const FileComparison = lazy(() => import("./file-comparison.tsx"));

const ICON_LINK = clsx(buttonClass({ variant: "ghost", size: "sm" }), "w-7 px-0!");

interface ChangeRowProps {
  change: Change;
  from: number;
  to: number;
  startsOpen: boolean;
}

export const ChangeRow = memo(({ change, from, to, startsOpen }: ChangeRowProps) => {
  const volume = useVolume();
  const { path, before, after } = change;
  const isFolder = [before, after].every((entry) => !entry || entry.type === "directory");
  const [open, setOpen] = useState(startsOpen && !isFolder);
  const sizes = [before, after].flatMap((entry) => (entry ? formatBytes(entry.size) : []));
  const label = (
    <>
      <ChevronRight className={clsx("size-3.5 text-faint", open && "rotate-90", isFolder && "invisible")} />
      <ActionIcon action={change.change} />
      <span className="sr-only">{VERBS[change.change]} </span>
      <VisibleName name={isFolder ? `${path}/` : path} className="wrap-anywhere min-w-0 flex-1" />
      <span className="shrink-0 text-muted text-xs tabular-nums">{[...new Set(sizes)].join(" → ")}</span>
    </>
  );
  const labelClass = "flex min-h-9 min-w-0 flex-1 items-center gap-2 px-2 py-1.5 text-left -outline-offset-2";
  return (
    <li className="[contain-intrinsic-size:auto_36px] [content-visibility:auto]">
      <div className={clsx("flex items-center pr-1.5 hover:bg-subtle", open && "border-b bg-subtle")}>
        {isFolder ? (
          <div className={labelClass}>{label}</div>
        ) : (
          <button type="button" aria-expanded={open} className={labelClass} onClick={() => setOpen(!open)}>
            {label}
          </button>
        )}
        <Link
          href={urls.files(volume, path, { at: after ? to : from })}
          aria-label={`View ${path}`}
          data-tooltip="View this version"
          className={ICON_LINK}
        >
          <Eye />
        </Link>
        <Link
          href={urls.history(volume, { path })}
          aria-label={`Versions of ${path}`}
          data-tooltip="All versions"
          className={ICON_LINK}
        >
          <History />
        </Link>
      </div>
      {open && (
        <Suspense fallback={<Spinner className="h-11" />}>
          <FileComparison change={change} from={from} to={to} />
        </Suspense>
      )}
    </li>
  );
});
