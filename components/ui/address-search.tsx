import { X } from "lucide-react";
import { type ComponentProps, useEffect, useEffectEvent, useRef, useState } from "react";
import { LIMITS } from "@/lib/core/limits.ts";
import { Kbd } from "./badge.tsx";
import { IconButton } from "./button.tsx";
import { SearchInput } from "./input.tsx";
import { useShortcuts } from "./keyboard.ts";

const TYPING_PAUSE = 150;

interface AddressSearchProps extends Pick<ComponentProps<typeof SearchInput>, "label" | "className"> {
  /** The search that is in the address. */
  value: string;
  onSearch: (text: string) => void;
  /** Takes the focus on to the results. */
  onLeave?: () => void;
}

/** A page's search box, reached by `/`. It answers each key at once and tells the address after a pause. */
export function AddressSearch({ value, onSearch, onLeave, ...look }: AddressSearchProps) {
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState(value);
  const sent = useRef(value);
  const send = (next: string) => {
    if (next === sent.current) return;
    sent.current = next;
    onSearch(next);
  };
  const clear = () => {
    setText("");
    send("");
  };

  const onPause = useEffectEvent(send);
  useEffect(() => {
    const timer = setTimeout(() => onPause(text), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [text]);
  // Back, or a link, changed the address.
  useEffect(() => {
    if (value === sent.current) return;
    sent.current = value;
    setText(value);
  }, [value]);
  useShortcuts({ "/": () => input.current?.select() });

  return (
    <SearchInput
      {...look}
      ref={input}
      value={text}
      maxLength={LIMITS.searchLength}
      onChange={(event) => setText(event.target.value)}
      onKeyDown={(event) => {
        if (event.nativeEvent.isComposing || !["Escape", "Enter", "ArrowDown"].includes(event.key)) return;
        event.preventDefault();
        if (event.key === "Escape") clear();
        else send(text);
        onLeave?.();
      }}
      trailing={
        text ? (
          <IconButton icon={X} label="Clear the search" size="sm" className="-mr-1" onClick={clear} />
        ) : (
          <Kbd aria-hidden className="pointer-events-none max-sm:hidden">
            /
          </Kbd>
        )
      }
    />
  );
}
