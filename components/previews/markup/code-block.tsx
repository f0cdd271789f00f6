import { type ReactNode, useEffect, useState } from "react";
import { SCROLLS_BY_KEYBOARD } from "../views/parts.tsx";

const LONGEST_HIGHLIGHTED = 20_000;

async function highlight(code: string, name: string): Promise<ReactNode[] | undefined> {
  const [{ languageOfName }, { classHighlighter, highlightCode }] = await Promise.all([
    import("../text/languages.ts"),
    import("@lezer/highlight"),
  ]);
  const support = await languageOfName(name);
  if (!support) return undefined;
  const parts: ReactNode[] = [];
  const add = (text: string, classes: string) =>
    parts.push(
      classes ? (
        <span key={parts.length} className={classes}>
          {text}
        </span>
      ) : (
        text
      ),
    );
  highlightCode(code, support.language.parser.parse(code), classHighlighter, add, () => parts.push("\n"));
  return parts;
}

/** Plain at first, and highlighted once its grammar has arrived. */
export function CodeBlock({ code, language }: { code: string; language: string | undefined }) {
  const [done, setDone] = useState<{ code: string; parts: ReactNode[] | undefined }>();
  useEffect(() => {
    if (!language || code.length > LONGEST_HIGHLIGHTED) return;
    highlight(code, language).then(
      (parts) => setDone({ code, parts }),
      () => {},
    );
  }, [code, language]);
  return (
    <pre
      {...SCROLLS_BY_KEYBOARD}
      className="min-h-9 overflow-x-auto rounded-md border bg-subtle px-3 py-2 font-mono text-xs leading-5"
    >
      {(done?.code === code && done.parts) || code}
    </pre>
  );
}
