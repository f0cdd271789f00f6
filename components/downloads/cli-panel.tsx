import { volumeName } from "@/components/api/volumes.ts";
import { CodeLine } from "@/components/ui/code-line.tsx";
import { getCommand } from "@/lib/core/commands.ts";
import type { VolumeInfo } from "@/lib/core/wire/volumes.ts";
import { CliSetupDisclosure } from "./cli-setup.tsx";

interface CliPanelProps {
  volume: VolumeInfo;
  paths: string[];
  at?: number | undefined;
}

/** The `tome get` line for these paths, and how to get the CLI. The caller says why it is needed. */
export function CliPanel({ volume, paths, at }: CliPanelProps) {
  const command = getCommand({ volume: volumeName(volume), environment: volume.environment, paths, at });
  return (
    <div className="flex w-full flex-col gap-3 text-left">
      <CodeLine code={command} />
      <CliSetupDisclosure />
    </div>
  );
}
