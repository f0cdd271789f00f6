import { useQuery } from "@tanstack/react-query";
import { ChevronRight, CornerLeftUp } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useRef, useState } from "react";
import { api } from "@/components/api/client.ts";
import { keys } from "@/components/api/keys.ts";
import { Button } from "@/components/ui/button.tsx";
import { Dialog } from "@/components/ui/dialog.tsx";
import { FileIcon } from "@/components/ui/file-icon.tsx";
import { TextField } from "@/components/ui/input.tsx";
import { subjectOf } from "@/components/ui/name-parts.ts";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { useSettled } from "@/components/ui/use-settled.ts";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { hasCode, messageOf } from "@/lib/core/errors.ts";
import { baseName, isWithin, parentPath, parsePath } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import type { Op } from "./conflicts.tsx";

const FOLDERS_SHOWN = 200;

interface Question {
  volume: VolumeInfo;
  op: Op;
  entries: Entry[];
  start: string;
}

export function askFolder(question: Question) {
  return showDialog<string>((close) => <FolderDialog {...question} onClose={close} />);
}

const asText = (path: string) => (path === "" ? "/" : `/${path}/`);

/** The folder that the text names, or why the entries cannot go there. */
function readDestination(text: string, { op, entries }: Question): { path?: string; problem?: string } {
  try {
    const path = parsePath(text);
    const around = entries.find((entry) => entry.type === "directory" && isWithin(path, entry.path));
    return around ? { problem: `You cannot ${op} ${subjectOf([around])} into itself.` } : { path };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

/** The folders that complete the text: those in the folder before its last slash whose names hold the rest. */
function useCompletions(volumeId: string, text: string) {
  const typed = useSettled(text, text.endsWith("/") ? 0 : 120);
  const { data, error } = useQuery({
    queryKey: keys.volume(volumeId, "folders", typed),
    queryFn: async ({ signal }) => {
      const query = { path: parentPath(typed), search: baseName(typed) || undefined, limit: FOLDERS_SHOWN };
      return (await api.volume(volumeId).entries(query, { signal })).items.filter(({ type }) => type === "directory");
    },
  });
  return { folders: hasCode(error, "PathNotFound") ? [] : data, error };
}

function FolderButton({ onClick, children }: { onClick: () => void; children: ReactNode }) {
  return (
    <button
      type="button"
      onClick={onClick}
      className="flex h-8 pointer-coarse:h-10 w-full shrink-0 items-center gap-2 rounded-md px-2 text-left -outline-offset-2 hover:bg-hover"
    >
      {children}
    </button>
  );
}

/** Up and Down go from the field through the folders. */
function stepFocus(event: KeyboardEvent<HTMLElement>) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>("input, button")];
  stops[stops.indexOf(event.target as HTMLElement) + step]?.focus();
}

function FolderDialog({ onClose, ...question }: Question & { onClose: (path?: string) => void }) {
  const { volume, op, entries, start } = question;
  const [text, setText] = useState(asText(start));
  const input = useRef<HTMLInputElement>(null);
  const { path, problem } = readDestination(text, question);
  const { folders, error } = useCompletions(volume.id, text);
  const ready = path !== undefined && (op === "copy" || entries.some((entry) => parentPath(entry.path) !== path));
  const verb = op === "move" ? "Move" : "Copy";
  const listed = parentPath(text).replace(/^\/+/, "");
  const enter = (folder: string) => {
    setText(asText(folder));
    input.current?.focus();
  };
  const leaving = new Set(entries.map((entry) => entry.path));
  const choices = folders?.filter((folder) => !leaving.has(folder.path));

  return (
    <Dialog
      title={`${verb} ${subjectOf(entries)}`}
      onClose={() => onClose()}
      onSubmit={() => ready && onClose(path)}
      footer={
        <>
          <Button onClick={() => onClose()}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={!ready}>
            {verb} here
          </Button>
        </>
      }
    >
      <fieldset aria-label="Folders" onKeyDown={stepFocus} className="flex min-w-0 flex-col gap-3">
        <TextField
          label="Destination"
          hint="Choose a folder, or type a path: it need not exist yet."
          error={problem}
          ref={input}
          value={text}
          onChange={setText}
        />
        <div className="flex h-60 flex-col overflow-y-auto rounded-lg border p-1">
          {listed !== "" && (
            <FolderButton onClick={() => enter(parentPath(listed))}>
              <CornerLeftUp className="text-muted" />
              <span className="text-muted">Up one folder</span>
            </FolderButton>
          )}
          {choices?.map((folder) => (
            <FolderButton key={folder.path} onClick={() => enter(folder.path)}>
              <FileIcon path={folder.path} type="directory" />
              <VisibleName name={baseName(folder.path)} className="flex-1 truncate" />
              <ChevronRight className="size-3.5 text-faint" />
            </FolderButton>
          ))}
          {folders?.length === FOLDERS_SHOWN && (
            <p className="p-2 text-muted">Type part of a name to see the others.</p>
          )}
          {choices?.length === 0 && <p className="m-auto text-muted">No folders here</p>}
          {!choices && error && !problem && <p className="m-auto px-4 text-center text-danger">{messageOf(error)}</p>}
        </div>
      </fieldset>
    </Dialog>
  );
}
