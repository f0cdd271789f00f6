import { FileLock2, FileQuestion, FileWarning, type LucideIcon, Weight } from "lucide-react";
import { type ReactNode, useState } from "react";
import { CliPanel } from "@/components/downloads/cli-panel.tsx";
import { DownloadButton } from "@/components/downloads/download-button.tsx";
import { Button } from "@/components/ui/button.tsx";
import { explain } from "@/components/ui/explain.ts";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { EmptyState, ErrorState } from "@/components/ui/states.tsx";
import { LIMITS } from "@/lib/core/limits.ts";
import { type PreviewReason, reasonOf } from "@/lib/preview/problems.ts";
import { usePreviewed } from "../previewed.ts";
import HexView from "./hex-view.tsx";

const LOOKS: Record<PreviewReason, { icon: LucideIcon; title: string }> = {
  damaged: { icon: FileWarning, title: "Damaged file" },
  encrypted: { icon: FileLock2, title: "Encrypted file" },
  oversized: { icon: Weight, title: "Too large to preview" },
  unsupported: { icon: FileQuestion, title: "No preview" },
};

interface FailureProps {
  error: unknown;
  retry?: () => void;
  /** Takes the place of the offer to show the bytes. */
  alternative?: ReactNode;
}

/** Why a file has no preview, and how to get at it anyway. */
export function Failure({ error, retry, alternative }: FailureProps) {
  const { volume, entry, at } = usePreviewed();
  const [showsBytes, setShowsBytes] = useState(false);
  const reason = reasonOf(error);
  if (showsBytes) return <HexView />;
  if (!reason) return <ErrorState title="The preview could not be loaded" error={error} onRetry={retry} />;

  const needsCli = entry.size > LIMITS.browserDownloadBytes;
  const actions = (
    <>
      {!needsCli && <DownloadButton volume={volume} entry={entry} at={at} />}
      {alternative ?? <Button onClick={() => setShowsBytes(true)}>Show the bytes</Button>}
    </>
  );
  return (
    <div role="alert" className="flex flex-1 overflow-y-auto">
      <EmptyState {...LOOKS[reason]} actions={actions}>
        {explain(error)}
        {needsCli && (
          <div className="pt-5">
            <CliPanel volume={volume} paths={[entry.path]} at={at} />
          </div>
        )}
      </EmptyState>
    </div>
  );
}

/** What a viewer shows while it has nothing to show. */
export function Pending(props: FailureProps) {
  return props.error ? <Failure {...props} /> : <Spinner label="Loading the preview" className="flex-1" />;
}
