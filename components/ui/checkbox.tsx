import clsx from "clsx";
import { Check, Minus } from "lucide-react";
import type { ComponentProps } from "react";

interface CheckboxProps extends ComponentProps<"input"> {
  indeterminate?: boolean;
}

/** Its children are its label. Without any, give it an `aria-label`. */
export function Checkbox({ indeterminate = false, className, children, ...props }: CheckboxProps) {
  const Mark = indeterminate ? Minus : Check;
  return (
    <label className={clsx("inline-flex cursor-pointer items-center gap-2", className)}>
      <span className="relative flex shrink-0 items-center justify-center">
        <input
          type="checkbox"
          ref={(input) => {
            if (input) input.indeterminate = indeterminate;
          }}
          className="peer size-4 cursor-pointer appearance-none rounded-sm border border-faint/70 bg-surface checked:border-accent-solid checked:bg-accent-solid indeterminate:border-accent-solid indeterminate:bg-accent-solid disabled:opacity-45"
          {...props}
        />
        <Mark className="pointer-events-none absolute hidden size-3 stroke-3 text-white peer-checked:block peer-indeterminate:block" />
      </span>
      {children}
    </label>
  );
}
