import { Fragment, type ReactNode } from "react";
import { createStore } from "./store.ts";

const dialogs = createStore<{ key: number; node: ReactNode }[]>([]);
let nextKey = 0;

/**
 * Shows a dialog above the page and answers with what it closes with; `undefined` means it was dismissed.
 * A module that exports such a call can be loaded when it is needed: `(await import("./x.tsx")).askX()`.
 */
export function showDialog<Answer = never>(
  render: (close: (answer?: Answer) => void) => ReactNode,
): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const key = nextKey++;
    const node = render((answer) => {
      dialogs.set(dialogs.get().filter((dialog) => dialog.key !== key));
      resolve(answer);
    });
    dialogs.set([...dialogs.get(), { key, node }]);
  });
}

export const useDialogOpen = () => dialogs.useValue().length > 0;

export function DialogHost() {
  return dialogs.useValue().map(({ key, node }) => <Fragment key={key}>{node}</Fragment>);
}
