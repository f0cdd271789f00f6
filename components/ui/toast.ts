import type { ExternalToast } from "sonner";
import { SECOND } from "@/lib/core/time.ts";
import { explain } from "./explain.ts";
import { createStore } from "./store.ts";

type Sonner = typeof import("sonner").toast;

/** The toaster is loaded by the first toast or the first sign of a user, whichever comes first. */
export const toasterWanted = createStore(false);

let announceToaster: (toast: Sonner) => void;
const toaster = new Promise<Sonner>((resolve) => {
  announceToaster = resolve;
});

export function toasterMounted(sonner: Sonner): void {
  announceToaster(sonner);
}

function withToaster(use: (sonner: Sonner) => void): void {
  toasterWanted.set(true);
  void toaster.then(use);
}

export function toast(message: string, options?: ExternalToast): void {
  withToaster((sonner) => sonner(message, options));
}

export function dismissToast(id: string): void {
  withToaster((sonner) => sonner.dismiss(id));
}

/** Says what failed, such as "Could not rename a.txt", then the error's cause and what to do next. */
export function toastError(title: string, error: unknown): void {
  withToaster((sonner) => sonner.error(title, { description: explain(error), duration: 12 * SECOND }));
}
