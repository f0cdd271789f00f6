import { useEffect, useEffectEvent } from "react";

/** A key press as text such as "Mod+k", "Shift+ArrowUp" or "?". `Mod` is Ctrl, or Cmd on a Mac. */
function keyOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const character = key.length === 1;
  const mod = ctrlKey || metaKey;
  // Shift is part of typing "?", but Mod+Shift+Z is not Mod+Z.
  const modifiers = [mod && "Mod", altKey && "Alt", shiftKey && (mod || !character) && "Shift"];
  return [...modifiers.filter(Boolean), character ? key.toLowerCase() : key].join("+");
}

/** What this keyboard calls `Mod`. */
export function modKey(): string {
  return /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";
}

const FIELDS = "input:not([type=checkbox]), textarea, select, [contenteditable=true]";
const LAYERS = "[role=dialog], [role=menu]";

/** Each handler may answer `false` to leave the key to the browser. */
export type Shortcuts = Record<string, ((event: KeyboardEvent) => unknown) | false | undefined>;

/** Page-wide keys. They rest while a dialog or a menu is open and, unless `inFields`, while the user types. */
export function useShortcuts(shortcuts: Shortcuts, { inFields = false } = {}): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    if (event.defaultPrevented || event.isComposing || !event.key) return;
    const handler = shortcuts[keyOf(event)];
    if (!handler || document.querySelector(LAYERS)) return;
    if (!inFields && event.target instanceof Element && event.target.closest(FIELDS)) return;
    if (handler(event) !== false) event.preventDefault();
  });
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
}
