import type { ComponentProps } from "react";
import { Button } from "./button.tsx";
import { Dialog } from "./dialog.tsx";
import { ErrorNotice } from "./states.tsx";

interface FormDialogProps extends Omit<ComponentProps<typeof Dialog>, "footer" | "onSubmit"> {
  /** The verb on the main button. */
  action: string;
  mutation: { mutate: () => void; isPending: boolean; error: unknown };
  /** Whether the form may be sent. */
  ready?: boolean;
  danger?: boolean;
}

/** A dialog that makes one request, and stays open with the reason if that is refused. */
export function FormDialog({ action, mutation, ready = true, danger, children, ...dialog }: FormDialogProps) {
  return (
    <Dialog
      {...dialog}
      onSubmit={() => ready && !mutation.isPending && mutation.mutate()}
      footer={
        <>
          <Button onClick={() => dialog.onClose()}>Cancel</Button>
          <Button type="submit" variant={danger ? "danger" : "primary"} disabled={!ready} busy={mutation.isPending}>
            {action}
          </Button>
        </>
      }
    >
      {children}
      <ErrorNotice error={mutation.error} />
    </Dialog>
  );
}
