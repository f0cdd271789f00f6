import { FileUp, FolderUp, Upload } from "lucide-react";
import { Button } from "@/components/ui/button.tsx";
import { Menu, type MenuAction } from "@/components/ui/menu.tsx";
import type { UploadTarget } from "@/lib/client/upload/upload.ts";
import { pickAndUpload } from "./pick-files.ts";

export const uploadActions = (target: UploadTarget): MenuAction[] => [
  { label: "Upload files", icon: FileUp, onSelect: () => pickAndUpload(target, "files") },
  { label: "Upload a folder", icon: FolderUp, onSelect: () => pickAndUpload(target, "folder") },
];

/** The toolbar's main button. */
export function UploadMenu(target: UploadTarget) {
  return (
    <Menu align="end" items={uploadActions(target)}>
      <Button variant="primary" icon={Upload}>
        Upload
      </Button>
    </Menu>
  );
}
