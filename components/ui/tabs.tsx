import clsx from "clsx";
import { Tabs as Primitive } from "radix-ui";
import type { ReactNode } from "react";
import { TAB_CLASS } from "./tab-style.ts";

interface TabsProps<Value extends string> {
  label: string;
  tabs: readonly { value: Value; label: ReactNode }[];
  value: Value;
  onChange: (value: Value) => void;
  className?: string;
  listClassName?: string;
  panelClassName?: string;
  /** The chosen tab's panel. */
  children: ReactNode;
}

export function Tabs<Value extends string>({ label, tabs, value, onChange, children, ...look }: TabsProps<Value>) {
  return (
    <Primitive.Root
      value={value}
      onValueChange={(next) => onChange(next as Value)}
      className={clsx("flex min-h-0 flex-col", look.className)}
    >
      <Primitive.List aria-label={label} className={clsx("flex shrink-0 overflow-x-auto border-b", look.listClassName)}>
        {tabs.map((tab) => (
          <Primitive.Trigger
            key={tab.value}
            value={tab.value}
            className={TAB_CLASS}
            // Radix focuses it by script, which would draw the keyboard's ring for a click.
            onMouseDown={(event) => event.currentTarget.focus({ focusVisible: false })}
          >
            {tab.label}
          </Primitive.Trigger>
        ))}
      </Primitive.List>
      <Primitive.Content value={value} className={clsx("min-h-0 flex-1 -outline-offset-2", look.panelClassName)}>
        {children}
      </Primitive.Content>
    </Primitive.Root>
  );
}
