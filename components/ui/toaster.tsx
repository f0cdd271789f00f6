import { CircleAlert, X } from "lucide-react";
import { useEffect } from "react";
import { Toaster as Sonner, toast } from "sonner";
import { buttonClass } from "./button.tsx";
import { toasterMounted } from "./toast.ts";

export function Toaster() {
  useEffect(() => toasterMounted(toast), []);
  return (
    <Sonner
      // The upload tray has the other corner.
      position="bottom-left"
      offset={{ left: 16, bottom: 52 }}
      mobileOffset={{ left: 12, right: 12, bottom: "max(52px, var(--tray-height, 0px) + 20px)" }}
      expand
      gap={8}
      closeButton
      icons={{ error: <CircleAlert className="text-danger" />, close: <X className="size-3.5" /> }}
      toastOptions={{
        unstyled: true,
        closeButtonAriaLabel: "Dismiss",
        classNames: {
          toast:
            "pointer-events-auto flex w-full items-start gap-2 rounded-lg border border-line-strong bg-surface py-2 pr-2 pl-3.5 font-sans text-fg text-sm shadow-popup",
          icon: "mt-1.5",
          content: "wrap-anywhere min-w-0 flex-1 py-1",
          title: "font-medium",
          description: "mt-0.5 text-muted!",
          actionButton: buttonClass({ size: "sm" }),
          closeButton:
            "order-last flex size-7 shrink-0 items-center justify-center rounded-md text-muted hover:bg-hover",
        },
      }}
    />
  );
}
