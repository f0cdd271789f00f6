import { HardDrive, Plus } from "lucide-react";
import { CliSetup } from "@/components/downloads/cli-setup.tsx";
import { Button } from "@/components/ui/button.tsx";
import { CodeLine } from "@/components/ui/code-line.tsx";
import { EmptyState } from "@/components/ui/states.tsx";
import { tomeCommand } from "./snippets.ts";

interface FirstVolumeProps {
  environment: string;
  /** Absent for someone who may not create volumes. */
  onCreate: (() => void) | undefined;
}

/** How to start, in an environment without volumes. */
export function FirstVolume({ environment, onCreate }: FirstVolumeProps) {
  if (!onCreate) {
    return (
      <EmptyState icon={HardDrive} title="No volumes to show">
        There is no volume in {environment} that you can see. Ask an editor to create one, or choose another
        environment.
      </EmptyState>
    );
  }
  const create = (
    <Button variant="primary" icon={Plus} onClick={onCreate}>
      New volume
    </Button>
  );
  const commands = [
    ["create", "models"],
    ["put", "models", "./checkpoints"],
  ].map((words) => tomeCommand(environment, ...words));
  return (
    <div className="grid lg:grid-cols-2">
      <EmptyState icon={HardDrive} title="Create your first volume" actions={create}>
        A volume is a file tree with a history, for weights, checkpoints and datasets. Create one, then drop files or
        whole folders on its page.
      </EmptyState>
      <div className="flex min-w-0 flex-col gap-3 bg-subtle p-5 max-lg:border-t sm:p-8 lg:border-l **:has-[>code]:bg-canvas">
        <h2 className="font-semibold">Or start with the CLI</h2>
        <CliSetup />
        <div className="flex flex-col gap-1.5">
          <p className="text-muted">Create a volume and send a folder to it.</p>
          <CodeLine code={commands.join("\n")} />
        </div>
      </div>
    </div>
  );
}
