import { Cable, FileSymlink } from "lucide-react";
import { Link } from "@/components/api/navigation.tsx";
import { urls } from "@/components/api/urls.ts";
import { buttonClass } from "@/components/ui/button.tsx";
import { EmptyState } from "@/components/ui/states.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { usePreviewed } from "../previewed.ts";
import { resolveBeside } from "../relative-paths.ts";

/** An entry without content: a symlink, a FIFO or a socket. */
export function SpecialEntry() {
  const { volume, entry, at } = usePreviewed();
  if (entry.target === undefined) {
    return (
      <EmptyState icon={Cable} title={entry.type === "fifo" ? "FIFO" : "Socket"}>
        It is recorded as an entry, and has no content.
      </EmptyState>
    );
  }
  // An absolute target names a place on the machine that mounts the volume.
  const target = entry.target.startsWith("/") ? undefined : resolveBeside(entry.path, entry.target);
  const open = target !== undefined && (
    <Link href={urls.files(volume, target, { at })} className={buttonClass()}>
      Go to the target
    </Link>
  );
  return (
    <EmptyState icon={FileSymlink} title="Symlink" actions={open}>
      It points to <VisibleName name={entry.target} className="font-mono text-fg" />
      {target === undefined ? ", outside this volume." : "."}
    </EmptyState>
  );
}
