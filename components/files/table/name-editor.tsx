import { useId, useLayoutEffect, useRef, useState } from "react";
import { Input } from "@/components/ui/input.tsx";
import { messageOf } from "@/lib/core/errors.ts";
import { baseName, checkEntryName } from "@/lib/core/paths.ts";
import type { Entry } from "@/lib/core/wire/entries.ts";

function problemWith(name: string): string | undefined {
  try {
    checkEntryName(name);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Edits a name in its row, starting with the stem selected. `onDone` gets the new name, if there is one. */
export function NameEditor({ entry, onDone }: { entry: Entry; onDone: (name?: string) => void }) {
  const original = baseName(entry.path);
  // A text field drops line breaks, which must not count as an edit.
  const shown = original.replace(/[\r\n]/g, "");
  const [name, setName] = useState(shown);
  const input = useRef<HTMLInputElement>(null);
  const done = useRef(false);
  const problemId = useId();
  const problem = problemWith(name);

  const extension = entry.type === "directory" ? -1 : shown.search(/(?<=.)(\.tar)?\.[^.]+$/i);
  const stemLength = extension < 0 ? shown.length : extension;
  useLayoutEffect(() => {
    input.current?.focus({ preventScroll: true });
    input.current?.setSelectionRange(0, stemLength);
  }, [stemLength]);

  function finish(next?: string) {
    if (done.current) return;
    done.current = true;
    onDone(next === original ? undefined : next);
  }

  return (
    <span className="relative -ml-1.25 flex max-w-lg flex-1">
      <Input
        ref={input}
        aria-label="New name"
        aria-invalid={problem ? true : undefined}
        aria-describedby={problem && problemId}
        className="h-7! w-full px-1!"
        value={name}
        onChange={(event) => setName(event.target.value)}
        // Switching to another window is not leaving the field.
        onBlur={() => document.hasFocus() && finish(problem || name === shown ? undefined : name)}
        onKeyDown={(event) => {
          if (event.nativeEvent.isComposing || !["Enter", "Escape"].includes(event.key)) return;
          event.preventDefault();
          if (event.key === "Escape") finish();
          else if (!problem) finish(name);
        }}
      />
      {problem && name !== "" && (
        <span
          id={problemId}
          role="alert"
          className="wrap-anywhere absolute top-full mt-1 rounded-md border border-danger/25 bg-danger-soft px-2 py-1 text-danger text-xs"
        >
          {problem}
        </span>
      )}
    </span>
  );
}
