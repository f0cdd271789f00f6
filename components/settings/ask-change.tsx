import { useMutation } from "@tanstack/react-query";
import { FormDialog } from "@/components/ui/form-dialog.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { refreshAccess } from "./queries.ts";

interface Change {
  title: string;
  description: string;
  action: string;
  change: () => Promise<unknown>;
}

function ChangeDialog({ change, ...dialog }: Change & { onClose: () => void }) {
  const mutation = useMutation({
    mutationFn: change,
    onSuccess() {
      dialog.onClose();
      void refreshAccess();
    },
  });
  return <FormDialog danger mutation={mutation} {...dialog} />;
}

/** Asks before access is taken away, and stays open with the reason if the server refuses. */
export function askChange(change: Change) {
  return showDialog((close) => <ChangeDialog {...change} onClose={() => close()} />);
}
