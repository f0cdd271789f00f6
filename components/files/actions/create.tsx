import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client.ts";
import { refreshVolume } from "@/components/api/query-client.ts";
import { volumeName } from "@/components/api/volumes.ts";
import { FormDialog } from "@/components/ui/form-dialog.tsx";
import { Field, Textarea, TextField } from "@/components/ui/input.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { hasCode, PathAlreadyExistsError } from "@/lib/core/errors.ts";
import { quoted } from "@/lib/core/format.ts";
import { checkEntryName, joinPath } from "@/lib/core/paths.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import type { Place } from "../place.ts";
import { reveal } from "../reveal.ts";

interface Created {
  path: string;
  commit: number;
}

interface CreateDialogProps {
  volume: VolumeInfo;
  folder: string;
  kind: "folder" | "file";
  onClose: (created?: Created) => void;
}

function CreateDialog({ volume, folder, kind, onClose }: CreateDialogProps) {
  const [name, setName] = useState("");
  const [text, setText] = useState("");
  const create = useMutation({
    mutationFn: async () => {
      checkEntryName(name);
      const path = joinPath(folder, name);
      const client = api.volume(volume.id);
      try {
        const { commit } = await (kind === "file"
          ? client.writeFile(path, text)
          : client.commit({ operations: [{ op: "mkdir", path, exclusive: true }] }));
        return { path, commit };
      } catch (error) {
        // The server's hint is about overwriting, which this dialog never does.
        if (!hasCode(error, "PathAlreadyExists", "IsADirectory")) throw error;
        throw new PathAlreadyExistsError(`${quoted(name)} already exists here.`, { hint: "Choose another name." });
      }
    },
    onSuccess: (created) => {
      void refreshVolume(volume.id);
      onClose(created);
    },
  });
  return (
    <FormDialog
      title={kind === "file" ? "New text file" : "New folder"}
      description={
        <>
          In <VisibleName name={joinPath(volumeName(volume), folder)} />
        </>
      }
      size={kind === "file" ? "md" : "sm"}
      action="Create"
      mutation={create}
      ready={name !== ""}
      dirty={text !== ""}
      onClose={() => onClose()}
    >
      <TextField label="Name" value={name} onChange={setName} />
      {kind === "file" && (
        <Field label="Content">
          {(control) => (
            <Textarea
              {...control}
              rows={9}
              className="font-mono"
              value={text}
              onChange={(event) => setText(event.target.value)}
            />
          )}
        </Field>
      )}
    </FormDialog>
  );
}

function askCreate(kind: CreateDialogProps["kind"], volume: VolumeInfo, folder: string) {
  return showDialog<Created>((close) => <CreateDialog kind={kind} volume={volume} folder={folder} onClose={close} />);
}

async function create(kind: CreateDialogProps["kind"], { volume, folder, view, show }: Place): Promise<void> {
  const created = await askCreate(kind, volume, folder);
  if (!created) return;
  if (view.search) show({ search: undefined });
  reveal(created.path, { commit: created.commit, select: true, inFolder: true });
}

export const newFolder = (place: Place) => create("folder", place);
export const newFile = (place: Place) => create("file", place);
