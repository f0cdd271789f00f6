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
import { type Choice, type Conflict, canReplace } from "@/lib/client/conflicts.ts";
import { formatBytes, formatNumber } from "@/lib/core/format.ts";
import { baseName, joinPath, parentPath } from "@/lib/core/paths.ts";
import { SECOND } from "@/lib/core/time.ts";
import type { EntryType } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";

/** What is compared of the two sides. A local folder has no time. */
export interface Facts {
  type: EntryType;
  size: number;
  mtime?: number;
}

interface ConflictDialogProps<Item extends { type: EntryType }> {
  volume: VolumeInfo;
  action: "upload" | "move" | "copy";
  conflicts: Conflict<Item>[];
  factsOf: (item: Item) => Facts;
  /** The name was free, or agreed to, when the upload began. */
  again?: boolean;
  /** Nothing else is being done, so skipping would be cancelling. */
  alone?: boolean;
  answer: (choices: Choice[]) => void;
  onCancel: () => void;
  onClose: () => void;
}

const OURS = { upload: "Your upload", move: "Being moved", copy: "Being copied" };

/** Asks about each name that is taken, or about all of them at once. */
export function ConflictDialog<Item extends { type: EntryType }>(props: ConflictDialogProps<Item>) {
  const { volume, action, conflicts, factsOf, again, alone, answer, onCancel, onClose } = props;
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

  const ours = factsOf(item);
  const name = baseName(existing.path);
  const folder = joinPath(volumeName(volume), parentPath(existing.path));
  return (
    <Dialog
      size="md"
      onClose={onClose}
      title={
        <>
          <VisibleName name={name} /> {again ? "changed while you were uploading" : "already exists"}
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
          <Button variant="ghost" aria-label={`Cancel ${action}`} className="mr-auto -ml-3" onClick={onCancel}>
            Cancel{!alone && <span className="-ml-0.5 max-sm:hidden">{action}</span>}
          </Button>
          <div className="flex gap-2">
            {/* A question that comes unasked must not be answered by a key meant for something else. */}
            {!alone && (
              <Button data-autofocus={!again || undefined} onClick={() => choose("skip")}>
                Skip
              </Button>
            )}
            <Button data-autofocus={alone || undefined} onClick={() => choose("keep-both")}>
              Keep both
            </Button>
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
        <Side label="Already there" name={name} facts={existing} other={ours} />
        <Side label={OURS[action]} name={name} facts={ours} other={existing} />
      </div>
      {!canReplace(conflict) && <Notice>Only a file can replace a file.</Notice>}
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

const timeOf = ({ mtime }: Facts) => (mtime === undefined ? undefined : Math.round(mtime * SECOND));

function Side({ label, name, facts, other }: { label: string; name: string; facts: Facts; other: Facts }) {
  const { type, size } = facts;
  const time = timeOf(facts);
  // Sizes that differ must not look alike.
  const alike = size !== other.size && formatBytes(size) === formatBytes(other.size);
  return (
    <fieldset aria-label={label} className="flex min-w-0 gap-2.5 rounded-lg border p-3">
      <FileIcon path={name} type={type} className="mt-0.5" />
      <div className="min-w-0 flex-1 tabular-nums">
        <p className="flex items-center justify-between gap-2 font-medium">
          {label}
          {time !== undefined && time > (timeOf(other) ?? time) && <Badge tone="accent">Newer</Badge>}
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
