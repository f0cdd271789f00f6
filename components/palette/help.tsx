import { Kbd } from "@/components/ui/badge.tsx";
import { Dialog } from "@/components/ui/dialog.tsx";
import { modKey } from "@/components/ui/keyboard.ts";
import { showDialog } from "@/components/ui/show-dialog.tsx";

const GROUPS = {
  Anywhere: {
    "Jump to a volume, path or action": "Mod K",
    Search: "/",
    "Save an edit": "Mod S",
    "This help": "?",
    "Close, or clear the selection": "Esc",
  },
  "Moving about": {
    "Previous or next row": "↑ ↓",
    "First or last row": "Home End",
    Open: "Enter",
    "Up one folder": "Backspace",
    "Previous or next preview": "← →",
  },
  Selecting: {
    "Add or remove a row": "Space",
    "Extend the selection": "Shift ↑ ↓",
    "Move without selecting": "Mod ↑ ↓",
    "Select all": "Mod A",
    "Menu of the selection": "Shift F10",
  },
  Acting: {
    Rename: "F2",
    "Move, or copy, to a folder": "M C",
    Download: "D",
    Delete: "Delete",
    "New folder": "N",
    Undo: "Mod Z",
  },
};

export function showHelp() {
  return showDialog((close) => (
    <Dialog title="Keyboard shortcuts" size="lg" onClose={() => close()}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a short window scrolls this, which the keyboard must reach */}
      <div tabIndex={0} data-autofocus className="grid gap-x-10 gap-y-5 outline-none sm:grid-cols-2">
        {Object.entries(GROUPS).map(([heading, shortcuts]) => (
          <div key={heading}>
            <h3 className="border-b pb-1.5 font-medium text-muted text-xs">{heading}</h3>
            <dl className="pt-1">
              {Object.entries(shortcuts).map(([action, keys]) => (
                <div key={action} className="flex h-8 items-center justify-between gap-4">
                  <dt>{action}</dt>
                  <dd className="flex gap-1">
                    {keys.split(" ").map((key) => (
                      <Kbd key={key}>{key === "Mod" ? modKey() : key}</Kbd>
                    ))}
                  </dd>
                </div>
              ))}
            </dl>
          </div>
        ))}
      </div>
    </Dialog>
  ));
}
