import clsx from "clsx";
import { ChevronDown, Download, FilePlus, FolderPlus, Plus } from "lucide-react";
import { usePageActions } from "@/components/palette/open.ts";
import { AddressSearch } from "@/components/ui/address-search.tsx";
import { Button, IconButton } from "@/components/ui/button.tsx";
import { useShortcuts } from "@/components/ui/keyboard.ts";
import { Menu } from "@/components/ui/menu.tsx";
import { Segmented } from "@/components/ui/segmented.tsx";
import { UploadMenu, uploadActions } from "@/components/uploads/upload-menu.tsx";
import { act } from "./actions/load.ts";
import { Breadcrumbs } from "./breadcrumbs.tsx";
import { usePlace } from "./place.ts";
import { focusTable } from "./table/focus.ts";

const SCOPES = [
  { value: "folder", label: "This folder" },
  { value: "volume", label: "Whole volume" },
] as const;

export function Toolbar() {
  const place = usePlace();
  const { volume, folder, view, writable, previewed, show } = place;
  const target = { volume, path: folder };
  const newFolder = { label: "New folder", icon: FolderPlus, hint: "N", onSelect: () => act("newFolder", place) };
  const newFile = { label: "New text file", icon: FilePlus, onSelect: () => act("newFile", place) };
  const download = {
    label: folder === "" ? "Download the volume" : "Download this folder",
    icon: Download,
    onSelect: () => act("downloadFolder", place),
  };
  usePageActions([...(writable ? [newFolder, newFile, ...uploadActions(target)] : []), download]);
  useShortcuts({ n: writable && newFolder.onSelect, "Mod+z": writable && (() => act("undoLatest", volume.id)) });

  // These act on the table, so they go when a preview covers it. At the root, the header has the only crumb.
  const covered = previewed && (view.preview ? "hidden" : "max-lg:hidden");
  return (
    <div
      className={clsx(
        "flex shrink-0 flex-wrap items-center gap-x-4 gap-y-1 border-b py-2 pr-3 pl-2.5",
        folder === "" && covered,
      )}
    >
      <Breadcrumbs />
      <div className={`flex items-center gap-2 max-md:w-full max-md:flex-wrap max-md:pl-1 ${covered ?? ""}`}>
        {view.search && (
          <div className="flex max-md:order-last max-md:w-full">
            <Segmented
              label="Where to search"
              options={SCOPES}
              value={view.scope ?? "folder"}
              onChange={(scope) => show({ scope: scope === "volume" ? scope : undefined })}
            />
          </div>
        )}
        <AddressSearch
          label="Search files"
          className="w-0 flex-1 md:w-56 md:flex-none"
          value={view.search ?? ""}
          onSearch={(search) => show({ search })}
          onLeave={focusTable}
        />
        <IconButton variant="secondary" icon={Download} label={download.label} onClick={download.onSelect} />
        {writable && (
          <>
            <Menu align="end" items={[newFolder, newFile]}>
              <Button icon={Plus} className="max-sm:w-8 max-sm:px-0 sm:pr-2">
                <span className="max-sm:sr-only">New</span>
                <ChevronDown className="size-3.5 text-faint max-sm:hidden" />
              </Button>
            </Menu>
            <UploadMenu {...target} />
          </>
        )}
      </div>
    </div>
  );
}
