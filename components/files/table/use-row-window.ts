import { useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { bodyHeight, HEADER_HEIGHT, rowsAt, scrollTopFor } from "./geometry.ts";

const OVERSCAN = 10;

/**
 * Which rows to draw. Rows are equally tall, so this costs the same for a hundred as for a million;
 * general virtualisers measure every row, and end at the browser's limit on heights.
 */
export function useRowWindow(count: number) {
  const scroller = useRef<HTMLDivElement>(null);
  const [rowHeight] = useState(() => (matchMedia("(pointer: coarse)").matches ? 44 : 36));
  const [{ viewport, first, lift }, setPosition] = useState({ viewport: innerHeight, first: 0, lift: 0 });
  const geometry = { count, rowHeight, viewport };

  function measure() {
    // A hidden table has no size, and keeps its rows for when it is shown again.
    if (!scroller.current?.clientHeight) return;
    const height = scroller.current.clientHeight - HEADER_HEIGHT;
    const next = rowsAt({ ...geometry, viewport: height }, scroller.current.scrollTop);
    if (height !== viewport || next.first !== first || next.lift !== lift) setPosition({ viewport: height, ...next });
  }

  const onResize = useEffectEvent(measure);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(onResize);
    if (scroller.current && count > 0) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, [count]);

  const pageRows = Math.ceil(viewport / rowHeight);
  const last = Math.min(count - 1, first + pageRows + OVERSCAN);
  return {
    scroller,
    // Drawn within the event, so that no frame shows a gap.
    onScroll: () => flushSync(measure),
    first: Math.max(0, Math.min(first, count - pageRows) - OVERSCAN),
    last,
    pageRows,
    rowHeight,
    height: bodyHeight(geometry),
    topOf: (index: number) => index * rowHeight - lift,
    scrollTo(index: number) {
      const element = scroller.current;
      if (!element) return;
      const seen = { ...geometry, viewport: element.clientHeight - HEADER_HEIGHT };
      element.scrollTop = scrollTopFor(seen, element.scrollTop, index);
      measure();
    },
  };
}
