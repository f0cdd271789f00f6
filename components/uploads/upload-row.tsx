import { Ban, CircleAlert, CircleCheck, Files, List, Pause, Play, X } from "lucide-react";
import { useState } from "react";
import { Link } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { Button, IconButton } from "@/components/ui/button.tsx";
import { explain } from "@/components/ui/explain.ts";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { Progress } from "@/components/ui/progress.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import type { Upload } from "@/lib/client/upload/upload.ts";
import { joinPath } from "@/lib/core/paths.ts";
import { UploadFiles } from "./upload-files.tsx";
import { isAsking, statusOf, uploadName } from "./wording.ts";

interface UploadRowProps {
  upload: Upload;
  onAnswer: () => void;
  onDismiss: (() => void) | undefined;
}

export function UploadRow({ upload, onAnswer, onDismiss }: UploadRowProps) {
  const { state, target, progress, hold, trouble, root } = upload;
  const [listed, setListed] = useState(false);
  const name = uploadName(upload);
  const listable = state.phase !== "reading" && (root.children.length > 1 || root.children[0]?.type === "directory");
  return (
    <li aria-label={name}>
      <div className="flex gap-2.5 py-2.5 pr-2 pl-3.5">
        <span className="mt-0.5">
          <RowIcon upload={upload} />
        </span>
        <div className="min-w-0 flex-1">
          <div className="flex gap-2">
            <div className="min-w-0 flex-1">
              <p className="truncate">
                <VisibleName name={name} className="font-medium" />
                <span className="text-muted"> to </span>
                <Link
                  href={urls.files(target.volume, target.path)}
                  className="link text-muted! decoration-line-strong!"
                >
                  <VisibleName name={joinPath(volumeName(target.volume), target.path)} />
                </Link>
              </p>
              <p className="text-muted text-xs tabular-nums">{statusOf(upload)}</p>
            </div>
            <div className="flex items-center gap-0.5">
              {listable && (
                <IconButton
                  icon={List}
                  label="Show files"
                  size="sm"
                  aria-pressed={listed}
                  onClick={() => setListed(!listed)}
                />
              )}
              <Controls upload={upload} onAnswer={onAnswer} onDismiss={onDismiss} />
            </div>
          </div>
          {!upload.isOver && (
            <Progress
              label={`Upload of ${name}`}
              value={progress.sentBytes}
              max={progress.bytes}
              tone={hold || trouble || isAsking(upload) ? "muted" : "accent"}
              className="mt-2 mr-1.5 h-1!"
            />
          )}
          {trouble && <p className="wrap-anywhere mt-1.5 text-warning text-xs">{trouble.message} Trying again…</p>}
          {state.phase === "failed" && (
            <p role="alert" className="wrap-anywhere mt-1.5 pr-1.5 text-danger text-xs">
              {explain(state.error)}
            </p>
          )}
          {state.phase === "done" && state.result && progress.files === 0 && (
            <p className="mt-1.5 pr-1.5 text-muted text-xs">
              Expected files? Browsers leave out symlinks; <code>tome put</code> keeps them.
            </p>
          )}
        </div>
      </div>
      {listed && <UploadFiles upload={upload} />}
    </li>
  );
}

function RowIcon({ upload: { state, names, root } }: { upload: Upload }) {
  if (state.phase === "done") return <CircleCheck className="text-success" />;
  if (state.phase === "failed") return <CircleAlert className="text-danger" />;
  if (state.phase === "cancelled") return <Ban className="text-faint" />;
  if (names.length > 1) return <Files className="text-muted" />;
  return <FileIcon path={names[0] ?? ""} type={root.children[0]?.type ?? "file"} />;
}

function Controls({ upload, onAnswer, onDismiss }: UploadRowProps) {
  const { state, hold, isOver } = upload;
  const paused = hold === "paused";
  return (
    <>
      {isAsking(upload) && (
        <Button size="sm" onClick={onAnswer}>
          Review
        </Button>
      )}
      {state.phase === "failed" && (
        <Button size="sm" onClick={() => upload.retry()}>
          Retry
        </Button>
      )}
      {!isOver && !isAsking(upload) && (
        <IconButton
          icon={paused ? Play : Pause}
          label={paused ? "Resume" : "Pause"}
          size="sm"
          disabled={!paused && !upload.canPause}
          onClick={() => (paused ? upload.resume() : upload.pause())}
        />
      )}
      {(!isOver || onDismiss) && (
        <IconButton
          icon={X}
          label={isOver ? "Remove from the list" : "Cancel"}
          size="sm"
          disabled={!isOver && !upload.canCancel}
          onClick={isOver ? onDismiss : () => upload.cancel()}
        />
      )}
    </>
  );
}
