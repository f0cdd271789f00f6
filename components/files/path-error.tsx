import { FolderX, History } from "lucide-react";
import { Link, useAddress } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { buttonClass } from "@/components/ui/button.tsx";
import { EmptyState, ErrorState } from "@/components/ui/states.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { hasCode } from "@/lib/core/errors.ts";
import { parentPath } from "@/lib/core/paths.ts";
import { usePlace } from "./place.ts";

/** Why the address shows nothing, and where to go instead. */
export function PathError({ error, onRetry }: { error: Error; onRetry: () => void }) {
  const { volume, view, hrefOf } = usePlace();
  const { path } = useAddress();
  const link = (href: string, label: string) => (
    <Link href={href} className={buttonClass()}>
      {label}
    </Link>
  );
  const history = link(urls.history(volume), "Open the history");

  if (hasCode(error, "CommitExpired", "CommitNotFound")) {
    const title = error.code === "CommitExpired" ? "This commit is no longer kept" : "No such commit";
    return (
      <EmptyState icon={History} title={title} actions={history}>
        {error.message}
      </EmptyState>
    );
  }
  if (!hasCode(error, "PathNotFound", "NotADirectory")) return <ErrorState error={error} onRetry={onRetry} />;
  const actions = (
    <>
      {link(hrefOf(parentPath(path)), "Go to the folder above")}
      {history}
    </>
  );
  return (
    <EmptyState icon={FolderX} title="Nothing is at this path" actions={actions}>
      <VisibleName name={path} className="text-fg" />{" "}
      {view.at === undefined ? "does not exist. It may have been moved or deleted." : "was not there at this commit."}
    </EmptyState>
  );
}
