import clsx from "clsx";
import { useRef, useState } from "react";
import { CopyButton } from "./copy-button.tsx";

interface CodeLineProps {
  code: string;
  /** The copy button's name. */
  label?: string;
  className?: string;
}

/** A command or a snippet, of one line or several, with a button that copies it. */
export function CodeLine({ code, label = "Copy command", className }: CodeLineProps) {
  const text = useRef<HTMLElement>(null);
  const [refused, setRefused] = useState(false);
  const select = () => {
    if (text.current) getSelection()?.selectAllChildren(text.current);
    setRefused(true);
  };
  return (
    <div className={clsx("min-w-0 text-left", className)}>
      <div className="relative flex items-start gap-2 rounded-md border bg-subtle py-1 pr-1 pl-3">
        <code ref={text} className="wrap-anywhere min-w-0 flex-1 whitespace-pre-wrap py-1 text-fg text-xs leading-5">
          {code}
        </code>
        <CopyButton text={code} label={label} onRefused={select} />
      </div>
      {refused && (
        <p role="alert" className="mt-1.5 text-warning text-xs">
          The browser did not allow copying. The text is selected: press Ctrl+C or ⌘C.
        </p>
      )}
    </div>
  );
}
