import { volumeName } from "@/components/api/volumes.ts";
import { Button } from "@/components/ui/button.tsx";
import { Dialog } from "@/components/ui/dialog.tsx";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { Notice } from "@/components/ui/states.tsx";
import { Time } from "@/components/ui/time.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import type { Choice } from "@/lib/client/upload/conflicts.ts";
import { formatBytes, formatNumber } from "@/lib/core/format.ts";
import { baseName, joinPath, parentPath } from "@/lib/core/paths.ts";
import { SECOND } from "@/lib/core/time.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

const CONFLICTS_SHOWN = 5;

export interface Conflict {
  entry: Entry;
  existing: Entry;
}

export function canReplace({ entry, existing }: Conflict): boolean {
  return entry.type !== "directory" && existing.type !== "directory";
}

function Facts({ entry }: { entry: Entry }) {
  return (
    <td className="py-2 pr-3">
      {formatBytes(entry.size)}
      <Time value={entry.mtime * SECOND} className="block text-muted text-xs" />
    </td>
  );
}

function ConflictTable({ conflicts }: { conflicts: Conflict[] }) {
  return (
    <div className="shrink-0 overflow-hidden rounded-lg border">
      <table className="w-full table-fixed text-left">
        <thead className="bg-subtle text-muted text-xs">
          <tr className="h-8 *:font-medium">
            <th className="pl-3">Name</th>
            <th className="w-24 sm:w-32">Already there</th>
            <th className="w-24 sm:w-32">Yours</th>
          </tr>
        </thead>
        <tbody>
          {conflicts.slice(0, CONFLICTS_SHOWN).map(({ entry, existing }) => (
            <tr key={existing.path} className="border-t">
              <td className="px-3">
                <span className="flex items-center gap-2">
                  <FileIcon path={existing.path} type={existing.type} />
                  <VisibleName name={baseName(existing.path)} className="truncate" />
                </span>
              </td>
              <Facts entry={existing} />
              <Facts entry={entry} />
            </tr>
          ))}
        </tbody>
      </table>
      {conflicts.length > CONFLICTS_SHOWN && (
        <p className="border-t px-3 py-2 text-muted">and {formatNumber(conflicts.length - CONFLICTS_SHOWN)} more</p>
      )}
    </div>
  );
}

/** One choice for all the names that are taken. Skipping is offered only where something would be left to do. */
export function askAboutConflicts(volume: VolumeInfo, conflicts: Conflict[], several: boolean) {
  const path = conflicts[0]?.existing.path ?? "";
  const replaceable = conflicts.filter(canReplace).length;
  const title =
    conflicts.length > 1 ? (
      `${formatNumber(conflicts.length)} names already exist`
    ) : (
      <>
        <VisibleName name={baseName(path)} /> already exists
      </>
    );
  return showDialog<Choice>((close) => (
    <Dialog
      size="md"
      title={title}
      description={
        <>
          In <VisibleName name={joinPath(volumeName(volume), parentPath(path))} />. Nothing has been changed.
        </>
      }
      onClose={() => close()}
      footer={
        <>
          <Button variant="ghost" className="mr-auto -ml-3" onClick={() => close()}>
            Cancel
          </Button>
          {several && <Button onClick={() => close("skip")}>Skip</Button>}
          <Button data-autofocus onClick={() => close("keep-both")}>
            Keep both
          </Button>
          {replaceable > 0 && (
            <Button variant="primary" onClick={() => close("replace")}>
              Replace
            </Button>
          )}
        </>
      }
    >
      <ConflictTable conflicts={conflicts} />
      {replaceable < conflicts.length && (
        <Notice>Only a file can replace a file.{replaceable > 0 && " Replace skips the others."}</Notice>
      )}
      {replaceable > 0 && volume.retentionDays === 0 && (
        <Notice tone="warning">This volume keeps no history, so replacing cannot be undone.</Notice>
      )}
    </Dialog>
  ));
}
