import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import { type ReactNode, useState } from "react";
import { IconButton } from "./button.tsx";

const WIDTHS = { sm: "max-w-md", md: "max-w-xl", lg: "max-w-3xl" };

interface ModalProps {
  onClose: () => void;
  size?: keyof typeof WIDTHS;
  /** Whether it holds work that a stray click beside it must not discard. */
  dirty?: boolean;
  /** Must hold a Radix `Dialog.Title`. */
  children: ReactNode;
}

/** A dialog's backdrop, box and focus handling, with nothing in it. */
export function Modal({ onClose, size = "sm", dirty, children }: ModalProps) {
  const [opener] = useState(() => document.activeElement);
  return (
    <Primitive.Root open onOpenChange={onClose}>
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-50 flex animate-appear items-start justify-center bg-black/35 p-3 pt-[min(14dvh,12vw)] dark:bg-black/60">
          <Primitive.Content
            aria-describedby={undefined}
            className={clsx(
              "relative flex max-h-full w-full flex-col overflow-hidden rounded-xl border border-line-strong bg-surface shadow-popup outline-none",
              WIDTHS[size],
            )}
            onInteractOutside={(event) => {
              // A toast is beside the dialog, but using one is no wish to leave it.
              if (dirty || (event.target as Element).closest("[data-sonner-toaster]")) event.preventDefault();
            }}
            onOpenAutoFocus={(event) => {
              const box = event.currentTarget as HTMLElement;
              const first = box.querySelector<HTMLElement>("[data-autofocus]");
              event.preventDefault();
              (first ?? box.querySelector<HTMLElement>("input:enabled, textarea") ?? box).focus();
            }}
            onCloseAutoFocus={(event) => {
              event.preventDefault();
              if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
            }}
          >
            {children}
          </Primitive.Content>
        </Primitive.Overlay>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

interface DialogProps extends Omit<ModalProps, "children"> {
  title: ReactNode;
  description?: ReactNode;
  /** Buttons, the main one last. */
  footer?: ReactNode;
  /** Called by Enter in a field, or by a button of `type="submit"`. */
  onSubmit?: () => void;
  children?: ReactNode;
}

/**
 * Open for as long as it is rendered. The focus starts on the element with `data-autofocus`, else on the first field.
 * Load the modules that use it lazily: see `showDialog`.
 */
export function Dialog({ title, description, footer, onSubmit, children, ...modal }: DialogProps) {
  return (
    <Modal {...modal}>
      <form
        noValidate
        className="flex min-h-0 flex-col"
        onSubmit={(event) => {
          event.preventDefault();
          event.stopPropagation();
          onSubmit?.();
        }}
      >
        <div className={clsx("px-5 pt-4", children ? "pb-3" : "pb-5")}>
          <Primitive.Title className="wrap-anywhere pr-8 font-semibold text-base">{title}</Primitive.Title>
          {description && <p className="wrap-anywhere mt-1 text-muted">{description}</p>}
        </div>
        {children && <div className="flex min-h-0 flex-col gap-4 overflow-y-auto px-5 pt-1 pb-5">{children}</div>}
        {footer && (
          <div className="flex flex-wrap items-center justify-end gap-2 border-t bg-subtle px-5 py-3">{footer}</div>
        )}
      </form>
      <IconButton icon={X} label="Close" size="sm" className="absolute top-3.5 right-3.5" onClick={modal.onClose} />
    </Modal>
  );
}
