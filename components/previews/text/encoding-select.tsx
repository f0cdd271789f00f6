import { Select } from "@/components/ui/input.tsx";
import { ENCODINGS, type Encoding } from "@/lib/preview/text/encodings.ts";

export function EncodingSelect({ value, onChange }: { value: Encoding; onChange: (encoding: Encoding) => void }) {
  return (
    <Select
      compact
      aria-label="Encoding"
      className={value.startsWith("utf-") ? "w-26" : "w-33"}
      value={value}
      onChange={(event) => onChange(event.target.value as Encoding)}
    >
      {Object.entries(ENCODINGS).map(([encoding, name]) => (
        <option key={encoding} value={encoding}>
          {name}
        </option>
      ))}
    </Select>
  );
}
