import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { api } from "@/components/api/client.ts";
import { signInMethodsQuery } from "@/components/api/session.ts";
import { Checkbox } from "@/components/ui/checkbox.tsx";
import { FormDialog } from "@/components/ui/form-dialog.tsx";
import { TextField } from "@/components/ui/input.tsx";
import { showDialog } from "@/components/ui/show-dialog.tsx";
import { ACCESS_LIMITS } from "@/lib/core/access-limits.ts";
import type { Role } from "@/lib/core/roles.ts";
import { giveToken } from "./people-actions.ts";
import { refreshAccess } from "./queries.ts";
import { RoleField } from "./role-field.tsx";

export function askNewPerson() {
  return showDialog((close) => <NewPersonDialog onClose={() => close()} />);
}

function NewPersonDialog({ onClose }: { onClose: () => void }) {
  const provider = useQuery(signInMethodsQuery).data?.singleSignOn;
  const [name, setName] = useState("");
  const [role, setRole] = useState<Role>("viewer");
  const [choice, setChoice] = useState<boolean>();
  const withToken = choice ?? !(provider && name.includes("@"));
  const add = useMutation({
    mutationFn: () => api.access.addPerson({ name: name.trim(), role }),
    onSuccess(person) {
      void refreshAccess();
      onClose();
      if (withToken) void giveToken(person);
    },
  });
  return (
    <FormDialog title="Add a person" action="Add person" mutation={add} ready={name.trim() !== ""} onClose={onClose}>
      <TextField
        label="Name"
        hint={provider && `With their email address here, they can sign in with ${provider}.`}
        maxLength={ACCESS_LIMITS.nameLength}
        value={name}
        onChange={setName}
      />
      <RoleField value={role} onChange={setRole} />
      <Checkbox checked={withToken} onChange={(event) => setChoice(event.target.checked)}>
        Make a token for them to sign in with
      </Checkbox>
    </FormDialog>
  );
}
