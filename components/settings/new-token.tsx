import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client.ts";
import { useSession } from "@/components/api/session.ts";
import { FormDialog } from "@/components/ui/form-dialog.tsx";
import { Field, Select, TextField } from "@/components/ui/input.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { ACCESS_LIMITS } from "@/lib/core/access-limits.ts";
import type { Role } from "@/lib/core/roles.ts";
import { DAY, SECOND } from "@/lib/core/time.ts";
import type { CreatedToken } from "@/lib/core/wire/tokens.ts";
import { refreshAccess } from "./queries.ts";
import { RoleField } from "./role-field.tsx";
import { type ScopeDraft, ScopeField } from "./scope-field.tsx";
import { showSecret } from "./show-secret.tsx";

const DAYS = { "In a day": 1, "In 7 days": 7, "In 30 days": 30, "In 90 days": 90, "In a year": 365, Never: 0 };

export async function askNewToken() {
  const token = await showDialog<CreatedToken>((close) => <NewTokenDialog onClose={close} />);
  if (token) await showSecret(token, "Give it to the CLI or the SDK as TOME_TOKEN.");
}

function NewTokenDialog({ onClose }: { onClose: (token?: CreatedToken) => void }) {
  const session = useSession();
  const [name, setName] = useState("");
  const [role, setRole] = useState<Role>("viewer");
  const [scope, setScope] = useState<ScopeDraft>({ environment: session.environment ?? "", volumes: [] });
  const [days, setDays] = useState(90);
  const create = useMutation({
    mutationFn: () =>
      api.access.createToken({
        name: name.trim(),
        role,
        environment: scope.environment || undefined,
        volumes: scope.volumes.length > 0 ? scope.volumes : undefined,
        expiresInSeconds: (days * DAY) / SECOND || undefined,
      }),
    // The answer holds the secret.
    gcTime: 0,
    onSuccess(token) {
      void refreshAccess();
      onClose(token);
    },
  });
  return (
    <FormDialog
      title="New token"
      size="md"
      action="Create token"
      mutation={create}
      ready={name.trim() !== ""}
      onClose={() => onClose()}
    >
      <TextField
        label="Name"
        hint="What it is for. The audit log shows it."
        maxLength={ACCESS_LIMITS.nameLength}
        value={name}
        onChange={setName}
      />
      <div className="grid gap-4 sm:grid-cols-2">
        <RoleField value={role} onChange={setRole} />
        <Field label="Expires" hint="If you signed in with a token, this one also ends when that does.">
          {(control) => (
            <Select {...control} value={days} onChange={(event) => setDays(Number(event.target.value))}>
              {Object.entries(DAYS).map(([label, value]) => (
                <option key={label} value={value}>
                  {label}
                </option>
              ))}
            </Select>
          )}
        </Field>
      </div>
      <ScopeField value={scope} onChange={setScope} />
    </FormDialog>
  );
}
