import { Button } from "@/components/ui/button.tsx";
import { CodeLine } from "@/components/ui/code-line.tsx";
import { Dialog } from "@/components/ui/dialog.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { formatTime } from "@/components/ui/time.tsx";
import type { CreatedToken } from "@/lib/core/wire/tokens.ts";

export function showSecret({ secret, expiresAt }: CreatedToken, advice: string) {
  return showDialog((close) => (
    <Dialog
      dirty
      size="md"
      title="Copy the token now"
      description="It is stored only as a hash, so it cannot be shown again."
      onClose={() => close()}
      footer={
        <Button variant="primary" onClick={() => close()}>
          Done
        </Button>
      }
    >
      <CodeLine code={secret} label="Copy the token" />
      <p className="wrap-anywhere text-muted">
        {advice} {expiresAt && `It expires on ${formatTime(expiresAt)}.`}
      </p>
    </Dialog>
  ));
}
