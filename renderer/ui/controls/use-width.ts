import { useLayoutEffect, useState, type RefObject } from 'react';

/** The width of an element's content, rounded down to a multiple of `step`; 0 until it is laid out. */
export function useWidth(element: RefObject<HTMLElement | null>, step = 1): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([size]) => setWidth(step * Math.floor(size!.contentRect.width / step)));
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, [element, step]);
  return width;
}
