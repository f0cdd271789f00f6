import { type RefObject, useLayoutEffect, useState } from "react";

/** The size of an element's content, kept current. */
export function useSize(element: RefObject<HTMLElement | null>) {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([change]) => {
      if (change) setSize({ width: change.contentRect.width, height: change.contentRect.height });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}
