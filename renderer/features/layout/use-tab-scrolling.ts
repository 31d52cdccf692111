import { useLayoutEffect, useRef, useState, type WheelEvent } from 'react';
import type { Slot } from '../../model/tabs/tabs.ts';

/** Keeps the active tab in sight when there are more tabs than fit, however the tabs or the window change. */
export function useTabScrolling(slots: readonly Slot[], shown: Slot | null) {
  const list = useRef<HTMLUListElement>(null);
  const [overflows, setOverflows] = useState(false);
  useLayoutEffect(() => {
    const element = list.current!;
    const observer = new ResizeObserver(() => {
      setOverflows(element.scrollWidth > element.clientWidth);
      element.querySelector('[data-active="true"]')?.scrollIntoView({ inline: 'nearest', block: 'nearest' });
    });
    for (const each of [element, ...element.children]) observer.observe(each);
    return () => observer.disconnect();
  }, [slots, shown]);
  const onWheel = ({ currentTarget, deltaY }: WheelEvent): void => currentTarget.scrollBy({ left: deltaY });
  return { list, overflows, onWheel };
}
