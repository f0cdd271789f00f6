import { Search, WrapText } from "lucide-react";
import { useRef, useState } from "react";
import { IconButton } from "@/components/ui/button.tsx";
import { preference } from "@/components/ui/preference.ts";
import type { CodeHandle } from "./code.tsx";

const savedWrap = preference("wrap-lines");

/** The find and wrap buttons, and the props that tie a `Code` to them. */
export function useTextTools() {
  const ref = useRef<CodeHandle>(null);
  const [wrap, setWrap] = useState(() => savedWrap.get() === "true");
  function toggleWrap() {
    savedWrap.set(String(!wrap));
    setWrap(!wrap);
  }
  const buttons = (
    <span className="mr-auto flex gap-0.5">
      <IconButton icon={Search} label="Find" size="sm" onClick={() => ref.current?.toggleFind()} />
      <IconButton icon={WrapText} label="Wrap lines" size="sm" aria-pressed={wrap} onClick={toggleWrap} />
    </span>
  );
  return { buttons, code: { ref, wrap } };
}
