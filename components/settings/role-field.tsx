import { useSession } from "@/components/api/session.ts";
import { Field, Select } from "@/components/ui/input.tsx";
import { ROLES, type Role, roleAllows } from "@/lib/core/roles.ts";

const LABELS = { viewer: "Viewer", editor: "Editor", admin: "Admin" };

const MEANINGS = {
  viewer: "Reads files and their history.",
  editor: "Also changes files and creates volumes.",
  admin: "Also renames and deletes volumes, sets their limits, and manages people.",
};

export const roleLabel = (role: Role | null) => (role ? LABELS[role] : "No access");

/** Offers no role above the user's own. */
export function RoleField({ value, onChange }: { value: Role; onChange: (role: Role) => void }) {
  const session = useSession();
  return (
    <Field label="Role" hint={MEANINGS[value]}>
      {(control) => (
        <Select {...control} value={value} onChange={(event) => onChange(event.target.value as Role)}>
          {ROLES.filter((role) => roleAllows(session.role, role)).map((role) => (
            <option key={role} value={role}>
              {LABELS[role]}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );
}
