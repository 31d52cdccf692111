import { useEffect, useLayoutEffect, useRef, useState, type KeyboardEvent } from 'react';

export const ROW_HEIGHT = 22;
/** Browsers limit an element's height, so beyond this a pixel of the scrollbar stands for more than one of the rows. */
const MAX_SCROLL_HEIGHT = 4_000_000;

/** Which rows of a result are on screen, and which is the current one. The grid scrolls by whole rows. */
export function useResultGrid(rowCount: number) {
  const scroller = useRef<HTMLDivElement>(null);
  const [shownCount, setShownCount] = useState(1);
  const [wantedFirst, setFirst] = useState(0);
  const [current, setCurrent] = useState(0);
  const maxFirst = Math.max(0, rowCount - shownCount);
  const first = Math.min(wantedFirst, maxFirst);
  const scrollRange = Math.min(maxFirst * ROW_HEIGHT, MAX_SCROLL_HEIGHT);
  const topOf = (row: number): number => (maxFirst === 0 ? 0 : (row / maxFirst) * scrollRange);

  useLayoutEffect(() => {
    const element = scroller.current!;
    // Less one for the header.
    const measure = (): void => setShownCount(Math.max(1, Math.floor(element.clientHeight / ROW_HEIGHT) - 1));
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    // Where a pixel is several rows, the scroll position alone could not reach each of them.
    const element = scroller.current!;
    if (scrollRange < MAX_SCROLL_HEIGHT) return;
    function onWheel(event: WheelEvent): void {
      if (Math.abs(event.deltaY) <= Math.abs(event.deltaX)) return;
      event.preventDefault();
      showFrom(first + Math.sign(event.deltaY) * Math.ceil(Math.abs(event.deltaY) / ROW_HEIGHT));
    }
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  });

  function showFrom(row: number): void {
    const next = Math.max(0, Math.min(row, maxFirst));
    setFirst(next);
    scroller.current!.scrollTop = topOf(next);
  }
  function onScroll(): void {
    const { scrollTop } = scroller.current!;
    if (scrollRange > 0 && Math.abs(scrollTop - topOf(first)) > 1)
      setFirst(Math.round((scrollTop / scrollRange) * maxFirst));
  }
  function onKeyDown(event: KeyboardEvent): void {
    const steps = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: shownCount,
      PageUp: -shownCount,
      End: rowCount,
      Home: -rowCount,
    };
    if (!Object.hasOwn(steps, event.key)) return;
    event.preventDefault();
    const next = Math.max(0, Math.min(current + steps[event.key as keyof typeof steps], rowCount - 1));
    setCurrent(next);
    showFrom(Math.min(next, Math.max(first, next - shownCount + 1)));
  }

  const last = Math.min(rowCount - 1, first + shownCount);
  return { scroller, first, last, current, setCurrent, scrollRange, onScroll, onKeyDown };
}
