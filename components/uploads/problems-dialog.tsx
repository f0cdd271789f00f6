import { Button } from "@/components/ui/button.tsx";
import { Dialog } from "@/components/ui/dialog.tsx";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import type { Item } from "@/lib/client/upload/items.ts";
import type { Upload } from "@/lib/client/upload/upload.ts";
import { formatCount, formatNumber } from "@/lib/core/format.ts";
import { relativePath } from "@/lib/core/paths.ts";

const LISTED = 100;

interface ProblemsDialogProps {
  upload: Upload;
  items: Item[];
  answer: () => void;
  onCancel: () => void;
  onClose: () => void;
}

export function ProblemsDialog({ upload, items, answer, onCancel, onClose }: ProblemsDialogProps) {
  const { files } = upload.progress;
  return (
    <Dialog
      size="md"
      onClose={onClose}
      title={`${formatCount(items.length, "item")} could not be read`}
      description={
        files > 0
          ? `The volume has not changed yet. ${formatCount(files, "other file is", "other files are")} sent and ready.`
          : "The volume has not changed, and there are no other files to upload."
      }
      footer={
        <>
          <Button onClick={onCancel}>Cancel upload</Button>
          {files > 0 && (
            <Button variant="primary" onClick={() => answer()}>
              Publish the rest
            </Button>
          )}
        </>
      }
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and holds nothing else for a keyboard to reach */}
      <ul tabIndex={0} aria-label="Unreadable items" className="max-h-64 divide-y overflow-y-auto rounded-lg border">
        {items.slice(0, LISTED).map(({ origin, type, problem }) => (
          <li key={origin} className="flex gap-2.5 px-3 py-2">
            <FileIcon path={origin} type={type === "file" ? "file" : "directory"} className="mt-0.5" />
            <div className="wrap-anywhere min-w-0">
              <VisibleName name={relativePath(origin, upload.target.path)} className="font-medium" />
              <p className="text-muted text-xs">{problem}</p>
            </div>
          </li>
        ))}
        {items.length > LISTED && (
          <li className="px-3 py-2 text-muted">and {formatNumber(items.length - LISTED)} more</li>
        )}
      </ul>
    </Dialog>
  );
}
