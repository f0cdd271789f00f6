import { Command } from "cmdk";
import { Search } from "lucide-react";
import { Dialog } from "radix-ui";
import { useState } from "react";
import { Kbd } from "@/components/ui/badge.tsx";
import { Modal } from "@/components/ui/dialog.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { Spinner } from "@/components/ui/skeleton.tsx";
import { VisibleName } from "@/components/ui/visible-name.tsx";
import { LIMITS } from "@/lib/core/limits.ts";
import { type Suggestion, useSuggestions } from "./suggestions.tsx";

let open = false;

export async function showPalette(): Promise<void> {
  if (open) return;
  open = true;
  const choice = await showDialog<Suggestion>((close) => <Palette onClose={close} />);
  open = false;
  // After the focus has gone back, so that a dialog which this opens can return it there too.
  if (choice) setTimeout(choice.onSelect);
}

function Palette({ onClose }: { onClose: (choice?: Suggestion) => void }) {
  const [text, setText] = useState("");
  const [pointedAt, setPointedAt] = useState("");
  const { groups, searching } = useSuggestions(text);
  const all = groups.flatMap((group) => group.items);
  return (
    <Modal size="md" onClose={() => onClose()}>
      <Dialog.Title className="sr-only">Jump to</Dialog.Title>
      <Command
        label="Jump to a volume, path or action"
        shouldFilter={false}
        vimBindings={false}
        loop
        // Results arrive in turns, so the choice falls back to the best one whenever its own is gone.
        value={(all.find(({ id }) => id === pointedAt) ?? all[0])?.id ?? ""}
        onValueChange={setPointedAt}
        className="flex min-h-0 flex-col"
      >
        <div className="flex shrink-0 items-center gap-2.5 border-b px-4">
          <Search className="text-faint" />
          <Command.Input
            value={text}
            onValueChange={setText}
            maxLength={LIMITS.pathBytes}
            placeholder="Jump to a volume, path or action"
            className="h-12 min-w-0 flex-1 pointer-coarse:text-[16px] text-base outline-none placeholder:text-muted"
          />
          {searching && <Spinner label="Searching" />}
          <Kbd className="max-sm:hidden">Esc</Kbd>
        </div>
        <Command.List className="max-h-104 scroll-py-8 overflow-y-auto px-1.5 not-has-[[cmdk-item]]:hidden pb-1.5">
          {groups.map(({ heading, items }) => (
            <Command.Group
              key={heading}
              heading={<span className="block px-2.5 pt-2.5 pb-1 text-muted text-xs">{heading}</span>}
            >
              {items.map((item) => (
                <Command.Item
                  key={item.id}
                  value={item.id}
                  onSelect={() => onClose(item)}
                  className="flex h-9 cursor-pointer items-center gap-2.5 rounded-md px-2.5 aria-selected:bg-accent-soft"
                >
                  {item.icon}
                  <VisibleName name={item.label} className="max-w-4/5 shrink-0 truncate" />
                  {item.detail && <VisibleName name={item.detail} className="truncate text-muted text-xs" />}
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
        {all.length === 0 && (
          <p role="status" className="px-4 py-8 text-center text-muted">
            {searching ? "Searching…" : "Nothing matches. Try part of a name, or a path."}
          </p>
        )}
      </Command>
    </Modal>
  );
}
