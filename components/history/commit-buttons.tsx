import { useMutation } from "@tanstack/react-query";
import { Eye, FolderOpen, RotateCcw, Undo2 } from "lucide-react";
import { Link, useNavigate } from "@/components/api/navigation.tsx";
import { useCan } from "@/components/api/session.ts";
import { urls } from "@/components/api/urls.ts";
import { useVolume } from "@/components/api/volumes.ts";
import { DownloadButton } from "@/components/downloads/download-button.tsx";
import { Button, buttonClass } from "@/components/ui/button.tsx";
import type { CommitInfo } from "@/lib/core/wire/history.ts";
import { restore, undoCommit } from "./actions.ts";
import { useHistoryView } from "./history-view.ts";

/** What can be done with a commit, or with the version of a path that it left. */
export function CommitButtons({ info: { commit, entry } }: { info: CommitInfo }) {
  const volume = useVolume();
  const { path = "", hrefWith } = useHistoryView();
  const canWrite = useCan("editor");
  const navigate = useNavigate();
  // Of a path that the commit deleted, the version to see and restore is the one before.
  const at = entry === null ? commit - 1 : commit;
  const onSuccess = (made: number | undefined) => made && navigate(hrefWith({ commit: made, compare: undefined }));
  const restoring = useMutation({ mutationFn: () => restore(volume, [path], at), onSuccess });
  const undoing = useMutation({ mutationFn: () => undoCommit(volume, commit), onSuccess });
  const isFolder = !path || entry?.type === "directory";
  return (
    <div className="flex flex-wrap gap-2">
      <Link href={urls.files(volume, path, { at })} className={buttonClass()}>
        {isFolder ? <FolderOpen /> : <Eye />}
        {isFolder ? "Browse files" : "View"}
      </Link>
      {entry?.type === "file" && <DownloadButton volume={volume} entry={entry} at={at} />}
      {canWrite && !path && (
        <Button icon={Undo2} busy={undoing.isPending} onClick={() => undoing.mutate()}>
          Undo commit
        </Button>
      )}
      {canWrite && at < volume.head && (
        <Button icon={RotateCcw} busy={restoring.isPending} onClick={() => restoring.mutate()}>
          {!path ? "Restore volume" : entry === null ? "Restore" : "Restore this version"}
        </Button>
      )}
    </div>
  );
}
