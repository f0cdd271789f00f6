import { History } from "lucide-react";
import { Link, useAddress } from "@/components/api/navigation.tsx";
import { useCan } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { Button, buttonClass } from "@/components/ui/button.tsx";
import { formatNumber } from "@/lib/core/format.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import { act } from "./actions/load.ts";
import { usePlace } from "./place.ts";

/** Says that the page shows the past. `entry` is what the address names, if it was there then. */
export function CommitBanner({ at, entry }: { at: number; entry: Entry | undefined }) {
  const place = usePlace();
  const { volume, view } = place;
  const { path } = useAddress();
  const editor = useCan("editor");
  const kind = path === "" ? "volume" : entry?.type === "directory" ? "folder" : "file";
  return (
    <section
      aria-label="Earlier commit"
      className="flex shrink-0 flex-wrap items-center gap-2 border-warning/25 border-b bg-warning-soft py-1.5 pr-3 pl-4"
    >
      <p className="flex min-h-7 flex-auto items-center gap-2 text-warning">
        <History />
        <span>
          You are viewing <strong className="font-semibold">commit {formatNumber(at)}</strong> of{" "}
          {formatNumber(volume.head)}. It is read-only.
        </span>
      </p>
      <div className="flex gap-2">
        {editor && entry && at < volume.head && (
          <Button size="sm" onClick={() => act("restore", place, [entry])}>
            Restore this {kind}
          </Button>
        )}
        <Link href={urls.files(volume, path, { ...view, at: undefined })} className={buttonClass({ size: "sm" })}>
          Back to the latest
        </Link>
      </div>
    </section>
  );
}
