import clsx from "clsx";
import { Check } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import { useState } from "react";
import { createPortal, flushSync } from "react-dom";
import type { MenuAction, MenuItem, MenuPopupProps } from "./menu.tsx";

function tidy(items: MenuItem[]) {
  const present = items.filter((item) => item !== false && item !== undefined);
  return present
    .filter((item, index) => item !== "separator" || (present[index + 1] ?? "separator") !== "separator")
    .filter((item, index) => item !== "separator" || index > 0);
}

function Action({ action, onSelect }: { action: MenuAction; onSelect: () => void }) {
  const { label, icon: Icon, hint, checked, danger } = action;
  return (
    <DropdownMenu.Item
      {...(checked !== undefined && { role: "menuitemradio", "aria-checked": checked })}
      onSelect={onSelect}
      className={clsx(
        "flex h-8 pointer-coarse:h-10 cursor-pointer select-none items-center gap-2.5 rounded-md px-2 outline-none",
        danger ? "text-danger data-highlighted:bg-danger-soft" : "data-highlighted:bg-hover",
      )}
    >
      {Icon && <Icon className={danger ? undefined : "text-muted"} />}
      <span className="flex-1 truncate">{label}</span>
      {hint && (
        <span aria-hidden className="pointer-coarse:hidden pl-4 text-muted text-xs">
          {hint}
        </span>
      )}
      {checked !== undefined && <Check className={clsx("text-accent", !checked && "invisible")} />}
    </DropdownMenu.Item>
  );
}

export default function MenuPopup({ label, items, anchor, align = "start", onClose }: MenuPopupProps) {
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  const { left, top, width, height } = anchor;
  // The focus goes back first, so that a dialog or a field that the action opens can take it and return it.
  const close = () => {
    flushSync(onClose);
    opener?.focus({ preventScroll: true });
  };
  return createPortal(
    <section aria-label={`${label} menu`}>
      <DropdownMenu.Root open modal={false} onOpenChange={onClose}>
        {/* It covers the real button, so a second click there closes the menu. */}
        <DropdownMenu.Trigger asChild>
          <span aria-hidden className="fixed z-60" style={{ left, top, width, height }} />
        </DropdownMenu.Trigger>
        <DropdownMenu.Content
          aria-label={label}
          aria-labelledby={undefined}
          align={align}
          sideOffset={4}
          collisionPadding={8}
          loop
          onEscapeKeyDown={close}
          onKeyDown={(event) => event.stopPropagation()}
          onCloseAutoFocus={(event) => event.preventDefault()}
          onContextMenu={(event) => event.preventDefault()}
          className="z-60 max-h-(--radix-dropdown-menu-content-available-height) min-w-48 max-w-80 animate-appear overflow-y-auto rounded-lg border border-line-strong bg-surface p-1 shadow-popup outline-none"
        >
          {tidy(items).map((item, position) => {
            const key = position;
            if (item === "separator") return <DropdownMenu.Separator key={key} className="-mx-1 my-1 border-t" />;
            if ("heading" in item) {
              return (
                <DropdownMenu.Label key={key} className="truncate px-2 py-1.5 text-muted text-xs">
                  {item.heading}
                </DropdownMenu.Label>
              );
            }
            const select = () => {
              close();
              item.onSelect();
            };
            return <Action key={key} action={item} onSelect={select} />;
          })}
        </DropdownMenu.Content>
      </DropdownMenu.Root>
    </section>,
    document.body,
  );
}
