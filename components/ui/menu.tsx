import type { LucideIcon } from "lucide-react";
import { type ComponentProps, cloneElement, lazy, type ReactElement, Suspense, useState } from "react";

export interface MenuAction {
  label: string;
  icon?: LucideIcon;
  onSelect: () => void;
  /** Shown at the end of the line: a shortcut or a count. */
  hint?: string;
  /** Makes it one of a set of choices. */
  checked?: boolean;
  danger?: boolean;
}

/** False entries are left out, and so are the separators that this leaves with nothing to separate. */
export type MenuItem = MenuAction | "separator" | { heading: string } | false | undefined;

export interface MenuPopupProps {
  label: string;
  items: MenuItem[];
  /** The box, or the point, that it opens beside. */
  anchor: DOMRect;
  align?: "start" | "end";
  onClose: () => void;
}

const Popup = lazy(() => import("./menu-popup.tsx"));

/** An open menu, for a caller that decides when and where, as a context menu does. */
export function MenuPopup(props: MenuPopupProps) {
  return (
    <Suspense>
      <Popup {...props} />
    </Suspense>
  );
}

interface MenuProps extends Pick<MenuPopupProps, "items" | "align"> {
  /** The button that opens it. */
  children: ReactElement<ComponentProps<"button">>;
}

export function Menu({ children, ...popup }: MenuProps) {
  const [open, setOpen] = useState<{ anchor: DOMRect; label: string }>();
  const openAt = (button: HTMLElement) => {
    // Safari does not focus a clicked button, and the focus must have somewhere to return to.
    button.focus();
    setOpen({ anchor: button.getBoundingClientRect(), label: button.ariaLabel ?? button.textContent });
  };
  return (
    <>
      {cloneElement(children, {
        "aria-haspopup": "menu",
        "aria-expanded": open !== undefined,
        onClick: (event) => openAt(event.currentTarget),
        onKeyDown: (event) => {
          if (event.key !== "ArrowDown") return;
          event.preventDefault();
          openAt(event.currentTarget);
        },
      })}
      {open && <MenuPopup {...popup} {...open} onClose={() => setOpen(undefined)} />}
    </>
  );
}
