import { FileUp, FolderOpen, FolderPlus, SearchX } from "lucide-react";
import { volumeName } from "@/components/api/volumes.ts";
import { Button } from "@/components/ui/button.tsx";
import { CodeLine } from "@/components/ui/code-line.tsx";
import { EmptyState } from "@/components/ui/states.tsx";
import { pickAndUpload } from "@/components/uploads/pick-files.ts";
import { tomeCommand } from "@/components/volumes/snippets.ts";
import { quoted } from "@/lib/core/format.ts";
import { act } from "./actions/load.ts";
import type { Snapshot } from "./listing/source.ts";
import { usePlace } from "./place.ts";

export default function EmptyListing({ snapshot: { search, recursive } }: { snapshot: Snapshot }) {
  const place = usePlace();
  const { volume, folder, writable, show } = place;
  if (search) {
    const next = recursive ? (
      <Button onClick={() => show({ search: undefined })}>Show the folder</Button>
    ) : (
      <Button onClick={() => show({ scope: "volume" })}>Search the whole volume</Button>
    );
    return (
      <EmptyState icon={SearchX} title="No matches" actions={next}>
        No name in this {recursive ? "volume" : "folder"} contains {quoted(search)}.
      </EmptyState>
    );
  }

  const title = `This ${folder === "" ? "volume" : "folder"} is empty`;
  if (!writable) return <EmptyState icon={FolderOpen} title={title} />;
  const destination = folder === "" ? [] : [`/${folder}/`];
  return (
    <div className="flex flex-1 overflow-y-auto">
      <EmptyState icon={FolderOpen} title={title}>
        Drop files or whole folders anywhere on this page.
        <div className="mt-5 flex justify-center gap-2">
          <Button icon={FileUp} onClick={() => pickAndUpload({ volume, path: folder }, "files")}>
            Choose files
          </Button>
          <Button icon={FolderPlus} onClick={() => act("newFolder", place)}>
            New folder
          </Button>
        </div>
        <p className="mt-8 mb-2 text-xs">Or send them with the CLI</p>
        <CodeLine code={tomeCommand(volume.environment, "put", volumeName(volume), "./checkpoints", ...destination)} />
      </EmptyState>
    </div>
  );
}
