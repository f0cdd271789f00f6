import { useQuery } from "@tanstack/react-query";
import { useSession } from "@/components/api/session.ts";
import { environmentsQuery, volumeName, volumesQuery } from "@/components/api/volumes.ts";
import { Checkbox } from "@/components/ui/checkbox.tsx";
import { Field, Select } from "@/components/ui/input.tsx";
import { ErrorNotice } from "@/components/ui/states.tsx";

/** No environment means every one, and no volumes means all of the environment. */
export interface ScopeDraft {
  environment: string;
  volumes: string[];
}

interface ScopeFieldProps {
  value: ScopeDraft;
  onChange: (value: ScopeDraft) => void;
}

export function ScopeField({ value, onChange }: ScopeFieldProps) {
  const session = useSession();
  const environments = useQuery(environmentsQuery).data ?? [];
  return (
    <>
      <Field label="Scope" hint={!value.environment && "Choose an environment to pick volumes in it."}>
        {(control) => (
          <Select
            {...control}
            value={value.environment}
            onChange={(event) => onChange({ environment: event.target.value, volumes: [] })}
          >
            {session.environment === null && <option value="">Every environment</option>}
            {environments.map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </Select>
        )}
      </Field>
      {value.environment && <VolumeChoice value={value} onChange={onChange} />}
    </>
  );
}

function VolumeChoice({ value: { environment, volumes: chosen }, onChange }: ScopeFieldProps) {
  const { data = [], error } = useQuery(volumesQuery(environment));
  if (data.length === 0) return <ErrorNotice error={error} />;
  const choose = (id: string, wanted: boolean) =>
    onChange({ environment, volumes: wanted ? [...chosen, id] : chosen.filter((other) => other !== id) });
  return (
    <fieldset className="min-w-0">
      <legend className="mb-1.5 font-medium">Volumes</legend>
      <div className="flex max-h-41 flex-col overflow-y-auto rounded-md border border-line-strong px-2.5 py-1">
        {data
          .toSorted((one, other) => volumeName(one).localeCompare(volumeName(other)))
          .map((volume) => (
            <Checkbox
              key={volume.id}
              className="wrap-anywhere min-h-7 shrink-0"
              checked={chosen.includes(volume.id)}
              onChange={(event) => choose(volume.id, event.target.checked)}
            >
              {volumeName(volume)}
            </Checkbox>
          ))}
      </div>
      <p className="mt-1.5 text-muted text-xs">
        {chosen.length > 0 ? "It sees only these, and cannot create others." : "With none ticked, it sees them all."}
      </p>
    </fieldset>
  );
}
