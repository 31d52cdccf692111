import { useLayoutEffect, useRef, type RefObject } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { pinnedWidth } from './pinned-width.ts';

/** With less of every row in sight than this, the table counts as blank. */
const MIN_VISIBLE_PIXELS = 40;

/**
 * Scrolls back to the start of the rows after a jump, and when other rows come on screen that all end left of it.
 * `widthOf` gives the width of a loaded row's text, with the columns before it.
 */
export function useScrollLeft(tab: Tab, scroller: RefObject<HTMLElement | null>, widthOf: (index: number) => number) {
  const last = useRef({ request: tab.feed.state.scroll, screen: '' });
  // After the scroll anchor has reported the rows on screen.
  useLayoutEffect(() => {
    const { scroll: request, loaded } = tab.feed.state;
    const { rows } = tab.viewport.state;
    const before = last.current;
    last.current = { request, screen: `${rows[0]?.row.key} ${rows.at(-1)?.row.key}` };
    const hasJumped = request !== before.request && request?.resetsScrollLeft;
    const element = scroller.current;
    if (!element || (!hasJumped && last.current.screen === before.screen) || element.scrollLeft === 0) return;
    const first = loaded.rows.findIndex(({ key }) => key === rows[0]?.row.key);
    const minWidth = element.scrollLeft + pinnedWidth(element) + MIN_VISIBLE_PIXELS;
    const isBlank = first >= 0 && rows.every((_, index) => widthOf(first + index) < minWidth);
    if (hasJumped || isBlank) element.scrollTo({ left: 0 });
  });
}
