import clsx from "clsx";
import { ChevronDown, Search } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";

const CONTROL =
  "rounded-md border border-line-strong bg-surface text-fg shadow-control outline-none placeholder:text-muted focus-visible:border-accent focus-visible:ring-1 focus-visible:ring-accent disabled:bg-subtle disabled:text-muted aria-invalid:border-danger aria-invalid:ring-danger pointer-coarse:text-[16px]";

// What is typed here is names and commands, which a browser must not correct.
const VERBATIM = { autoComplete: "off", autoCapitalize: "off", autoCorrect: "off", spellCheck: false };

export function Input({ className, ...props }: ComponentProps<"input">) {
  return <input {...VERBATIM} className={clsx(CONTROL, "h-8 min-w-0 px-2.5", className)} {...props} />;
}

export function Textarea({ className, ...props }: ComponentProps<"textarea">) {
  return <textarea {...VERBATIM} className={clsx(CONTROL, "px-2.5 py-1.5", className)} {...props} />;
}

interface SearchInputProps extends ComponentProps<"input"> {
  label: string;
  /** Shown inside the box, at its end. */
  trailing?: ReactNode;
}

export function SearchInput({ label, trailing, className, ...props }: SearchInputProps) {
  return (
    <div className={clsx("relative flex items-center", className)}>
      <Search className="pointer-events-none absolute left-2.5 size-3.5 text-faint" />
      <Input
        type="search"
        aria-label={label}
        placeholder={label}
        className="w-full pr-8 pl-8 [&::-webkit-search-cancel-button]:hidden"
        {...props}
      />
      {trailing && <span className="absolute right-1.5 flex items-center">{trailing}</span>}
    </div>
  );
}

/** The browser's own list, which is the best one on a phone. Its children are `<option>`s. */
export function Select({ className, compact, ...props }: ComponentProps<"select"> & { compact?: boolean }) {
  return (
    <span className={clsx("relative inline-flex items-center", className)}>
      <select className={clsx(CONTROL, "w-full appearance-none pr-7 pl-2.5", compact ? "h-7" : "h-8")} {...props} />
      <ChevronDown className="pointer-events-none absolute right-2 size-3.5 text-faint" />
    </span>
  );
}

interface FieldProps {
  label: ReactNode;
  hint?: ReactNode;
  error?: ReactNode;
  className?: string;
  /** Spread the argument on the control, to tie it to its label and messages. */
  children: (control: { id: string; "aria-describedby"?: string; "aria-invalid"?: true }) => ReactNode;
}

export function Field({ label, hint, error, className, children }: FieldProps) {
  const id = useId();
  const note = error || hint;
  return (
    <div className={clsx("flex flex-col gap-1.5", className)}>
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      {children({ id, "aria-describedby": note ? `${id}-note` : undefined, "aria-invalid": error ? true : undefined })}
      {note && (
        <p
          id={`${id}-note`}
          role={error ? "alert" : undefined}
          className={clsx("wrap-anywhere text-xs", error ? "text-danger" : "text-muted")}
        >
          {note}
        </p>
      )}
    </div>
  );
}

interface TextFieldProps
  extends Pick<FieldProps, "label" | "hint" | "error">,
    Omit<ComponentProps<"input">, "className" | "onChange"> {
  onChange: (text: string) => void;
}

/** The usual field: one line of text. */
export function TextField({ label, hint, error, onChange, ...input }: TextFieldProps) {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => <Input {...control} {...input} onChange={(event) => onChange(event.target.value)} />}
    </Field>
  );
}
