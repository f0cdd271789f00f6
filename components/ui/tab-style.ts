/** Shared by tabs that switch a panel and tabs that are links. */
export const TAB_CLASS =
  "relative flex h-10 shrink-0 items-center gap-1.5 rounded-md px-2.5 font-medium text-muted -outline-offset-4 after:absolute after:inset-x-2 after:bottom-0 after:h-0.5 after:rounded-full hover:text-fg aria-selected:text-fg aria-selected:after:bg-accent-solid aria-[current=page]:text-fg aria-[current=page]:after:bg-accent-solid";
