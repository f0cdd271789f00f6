import { useState } from "react";
import { volumeName } from "@/components/api/volumes.ts";
import { Badge } from "@/components/ui/badge.tsx";
import { Button } from "@/components/ui/button.tsx";
import { Checkbox } from "@/components/ui/checkbox.tsx";
import { Dialog } from "@/components/ui/dialog.tsx";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { Notice } from "@/components/ui/states.tsx";
import { formatTime } from "@/components/ui/time.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { type Choice, type Conflict, canReplace } from "@/lib/client/upload/conflicts.ts";
import { type Item, includedFiles } from "@/lib/client/upload/items.ts";
import { sumOf } from "@/lib/core/collections.ts";
import { formatBytes, formatNumber } from "@/lib/core/format.ts";
import { joinPath, parentPath } from "@/lib/core/paths.ts";
import { SECOND } from "@/lib/core/time.ts";
import type { EntryType } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

interface ConflictDialogProps {
  volume: VolumeInfo;
  conflicts: Conflict[];
  again: boolean;
  answer: (choices: Choice[]) => void;
  onCancel: () => void;
  onClose: () => void;
}

export function ConflictDialog({ volume, conflicts, again, answer, onCancel, onClose }: ConflictDialogProps) {
  const [choices, setChoices] = useState<(Choice | undefined)[]>(() => conflicts.map(() => undefined));
  const [forAll, setForAll] = useState(false);
  const position = choices.indexOf(undefined);
  const conflict = conflicts[position];
  if (!conflict) return null;
  const { item, existing } = conflict;
  const open = choices.filter((choice) => !choice).length;

  const choose = (choice: Choice) => {
    // Replacing all leaves open the ones that cannot be replaced.
    const applies = (other: Conflict) => other === conflict || (forAll && (choice !== "replace" || canReplace(other)));
    const next = conflicts.map((other, index) => choices[index] ?? (applies(other) ? choice : undefined));
    setChoices(next);
    setForAll(false);
    if (next.every((made) => made !== undefined)) answer(next);
  };

  const ours = describe(item);
  const theirs = { ...existing, time: Math.round(existing.mtime * SECOND) };
  const folder = joinPath(volumeName(volume), parentPath(existing.path));
  return (
    <Dialog
      size="md"
      onClose={onClose}
      title={
        <>
          <VisibleName name={item.name} /> {again ? "changed while you were uploading" : "already exists"}
        </>
      }
      description={
        <>
          In <VisibleName name={folder} />
          {conflicts.length > 1 &&
            ` · ${formatNumber(conflicts.length - open + 1)} of ${formatNumber(conflicts.length)}`}
        </>
      }
      footer={
        <>
          <Button variant="ghost" aria-label="Cancel upload" className="mr-auto -ml-3" onClick={onCancel}>
            Cancel<span className="-ml-0.5 max-sm:hidden">upload</span>
          </Button>
          <div className="flex gap-2">
            {/* A question that comes unasked must not be answered by a key meant for something else. */}
            <Button data-autofocus={!again || undefined} onClick={() => choose("skip")}>
              Skip
            </Button>
            <Button onClick={() => choose("keep-both")}>Keep both</Button>
            {canReplace(conflict) && (
              <Button variant="primary" onClick={() => choose("replace")}>
                Replace
              </Button>
            )}
          </div>
        </>
      }
    >
      <div className="grid gap-2 sm:grid-cols-2">
        <Side label="In the volume" facts={theirs} other={ours} />
        <Side label="Your upload" facts={ours} other={theirs} />
      </div>
      {!canReplace(conflict) && <Notice>A folder and a file cannot replace each other.</Notice>}
      {canReplace(conflict) && volume.retentionDays === 0 && (
        <Notice tone="warning">This volume keeps no history, so replacing cannot be undone.</Notice>
      )}
      {open > 1 && (
        <Checkbox checked={forAll} onChange={(event) => setForAll(event.target.checked)}>
          Apply to all {formatNumber(open)} conflicts
        </Checkbox>
      )}
    </Dialog>
  );
}

interface Facts {
  path: string;
  type: EntryType;
  size: number;
  time?: number;
}

function describe(item: Item): Facts {
  if (item.type === "file") return { path: item.name, type: "file", size: item.size, time: item.file.lastModified };
  return { path: item.name, type: "directory", size: sumOf(includedFiles(item), ({ size }) => size) };
}

function Side({ label, facts, other }: { label: string; facts: Facts; other: Facts }) {
  const { path, type, size, time } = facts;
  // Sizes that differ must not look alike.
  const alike = size !== other.size && formatBytes(size) === formatBytes(other.size);
  return (
    <fieldset aria-label={label} className="flex min-w-0 gap-2.5 rounded-lg border p-3">
      <FileIcon path={path} type={type} className="mt-0.5" />
      <div className="min-w-0 flex-1 tabular-nums">
        <p className="flex items-center justify-between gap-2 font-medium">
          {label}
          {time !== undefined && time > (other.time ?? time) && <Badge tone="accent">Newer</Badge>}
        </p>
        <p className="mt-1 text-muted">
          {type !== "file" && `${type === "directory" ? "Folder" : type} · `}
          {alike ? `${formatNumber(size)} bytes` : formatBytes(size)}
        </p>
        {time !== undefined && <p className="text-muted">{formatTime(time)}</p>}
      </div>
    </fieldset>
  );
}
