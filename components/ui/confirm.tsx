import type { ReactNode } from "react";
import { Button } from "./button.tsx";
import { Dialog } from "./dialog.tsx";
import { showDialog } from "./show-dialog.tsx";

interface Question {
  title: ReactNode;
  description: ReactNode;
  /** The verb on the button that says yes. */
  action: string;
  danger?: boolean;
}

export async function confirm({ title, description, action, danger }: Question): Promise<boolean> {
  const answer = await showDialog<true>((close) => (
    <Dialog
      title={title}
      description={description}
      onClose={() => close()}
      footer={
        <>
          <Button data-autofocus={danger || undefined} onClick={() => close()}>
            Cancel
          </Button>
          <Button data-autofocus variant={danger ? "danger" : "primary"} onClick={() => close(true)}>
            {action}
          </Button>
        </>
      }
    />
  ));
  return answer === true;
}
