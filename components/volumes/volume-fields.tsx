import { Plus, X } from "lucide-react";
import { Button, IconButton } from "@/components/ui/button.tsx";
import { Field, Input, Select } from "@/components/ui/input.tsx";
import { LIMITS } from "@/lib/core/limits.ts";
import { type LabelDraft, newLabel, QUOTA_UNITS, type QuotaDraft } from "./volume-drafts.ts";

interface DraftProps<Draft> {
  value: Draft;
  onChange: (value: Draft) => void;
}

export function QuotaField({ value, onChange, hint }: DraftProps<QuotaDraft> & { hint?: string }) {
  return (
    <Field label="Quota" hint={hint}>
      {(control) => (
        <div className="flex gap-2">
          <Input
            {...control}
            inputMode="decimal"
            placeholder="None"
            className="w-32"
            value={value.amount}
            onChange={(event) => onChange({ ...value, amount: event.target.value })}
          />
          <Select
            aria-label="Unit"
            value={value.unit}
            onChange={(event) => onChange({ ...value, unit: event.target.value as QuotaDraft["unit"] })}
          >
            {Object.keys(QUOTA_UNITS).map((unit) => (
              <option key={unit}>{unit}</option>
            ))}
          </Select>
        </div>
      )}
    </Field>
  );
}

export function RetentionField({ value, onChange }: DraftProps<string>) {
  return (
    <Field label="Retention" hint="With 0 nothing can be undone or restored.">
      {(control) => (
        <div className="flex items-center gap-2 text-muted">
          <Input
            {...control}
            inputMode="decimal"
            className="w-24"
            value={value}
            onChange={(event) => onChange(event.target.value)}
          />
          days
        </div>
      )}
    </Field>
  );
}

export function LabelsField({ value: labels, onChange, legend }: DraftProps<LabelDraft[]> & { legend?: boolean }) {
  const change = (id: number, changes: Partial<LabelDraft>) =>
    onChange(labels.map((label) => (label.id === id ? { ...label, ...changes } : label)));
  return (
    <fieldset className="flex min-w-0 flex-col items-start gap-2">
      <legend className={legend ? "mb-1.5 font-medium" : "sr-only"}>Labels</legend>
      {labels.map(({ id, key, value, added }, index) => (
        <div key={id} className="flex w-full max-w-md items-center gap-2">
          <Input
            aria-label={`Key of label ${index + 1}`}
            placeholder="key"
            autoFocus={added}
            maxLength={LIMITS.labelKeyLength}
            className="flex-1"
            value={key}
            onChange={(event) => change(id, { key: event.target.value })}
          />
          <Input
            aria-label={`Value of label ${index + 1}`}
            placeholder="value"
            maxLength={LIMITS.labelValueLength}
            className="flex-1"
            value={value}
            onChange={(event) => change(id, { value: event.target.value })}
          />
          <IconButton
            icon={X}
            label={`Remove label ${index + 1}`}
            onClick={() => onChange(labels.filter((label) => label.id !== id))}
          />
        </div>
      ))}
      <Button icon={Plus} disabled={labels.length >= LIMITS.labels} onClick={() => onChange([...labels, newLabel()])}>
        Add label
      </Button>
    </fieldset>
  );
}
