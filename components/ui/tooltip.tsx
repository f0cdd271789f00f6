import { useEffect, useLayoutEffect, useRef, useState } from "react";

const HOVER_DELAY = 450;
const GAP = 6;

/** The one tooltip of the page. Any element gets it by having `data-tooltip="text"`, at no cost to a long table. */
export function TooltipLayer() {
  const [target, setTarget] = useState<HTMLElement>();
  const tip = useRef<HTMLDivElement>(null);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const hide = () => {
      clearTimeout(timer);
      setTarget(undefined);
    };
    const show = (event: Event) => {
      hide();
      const element = event.target instanceof Element ? event.target.closest<HTMLElement>("[data-tooltip]") : null;
      const wanted = event instanceof PointerEvent ? event.pointerType === "mouse" : element?.matches(":focus-visible");
      if (element && wanted) timer = setTimeout(() => element.isConnected && setTarget(element), HOVER_DELAY);
    };
    const listening = new AbortController();
    const options = { capture: true, passive: true, signal: listening.signal };
    for (const type of ["pointerover", "focusin"]) document.addEventListener(type, show, options);
    for (const type of ["pointerdown", "keydown", "scroll", "focusout"]) document.addEventListener(type, hide, options);
    return () => {
      clearTimeout(timer);
      listening.abort();
    };
  }, []);

  useLayoutEffect(() => {
    if (!target || !tip.current) return;
    const { left, width, top, bottom } = target.getBoundingClientRect();
    const { offsetWidth, offsetHeight, style } = tip.current;
    style.left = `${Math.max(GAP, Math.min(left + (width - offsetWidth) / 2, innerWidth - offsetWidth - GAP))}px`;
    style.top = `${bottom + offsetHeight + 2 * GAP < innerHeight ? bottom + GAP : top - offsetHeight - GAP}px`;
  }, [target]);

  if (!target) return null;
  return (
    // Hidden from screen readers: it repeats the element's own name or text.
    <div
      ref={tip}
      aria-hidden
      className="pointer-events-none fixed z-70 w-max max-w-72 animate-appear break-words rounded-md bg-fg px-2 py-1 text-canvas text-xs"
    >
      {target.dataset.tooltip}
    </div>
  );
}
