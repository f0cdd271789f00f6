import type { ExternalToast } from "sonner";
import { SECOND } from "@/lib/core/time.ts";
import { explain } from "./explain.ts";
import { loadOverlays } from "./load-overlays.ts";

type Sonner = typeof import("sonner").toast;

let announceToaster: (toast: Sonner) => void;
const toaster = new Promise<Sonner>((resolve) => {
  announceToaster = resolve;
});

export function toasterMounted(sonner: Sonner): void {
  announceToaster(sonner);
}

function withToaster(use: (sonner: Sonner) => void): void {
  loadOverlays();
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
