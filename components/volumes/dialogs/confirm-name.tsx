import { TextField } from "@/components/ui/input.tsx";

interface ConfirmNameProps {
  name: string;
  typed: string;
  onChange: (typed: string) => void;
}

/** Has the volume's name typed before something that cannot be undone. */
export function ConfirmName({ name, typed, onChange }: ConfirmNameProps) {
  const label = (
    <>
      Type <code className="wrap-anywhere rounded-sm bg-hover px-1 py-0.5 text-xs">{name}</code> to confirm
    </>
  );
  return <TextField label={label} value={typed} onChange={onChange} />;
}
