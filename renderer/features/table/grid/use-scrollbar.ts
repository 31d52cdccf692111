import { useEffect, useRef, useState, type PointerEvent, type RefObject } from 'react';
import type { Cursor } from '../../../../shared/api/model.ts';
import { isFullyLoaded } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { CoalescingQueue } from '../../../ui/state/coalescing-queue.ts';
import { useStore } from '../../../ui/state/store.ts';

const MIN_THUMB_HEIGHT = 28;

/** The scroll position in the whole view: 0 with the first entry at the top, 1 with the last at the bottom. */
function useViewFraction(tab: Tab, isEnabled: boolean): number {
  const first = useStore(tab.viewport, ({ rows }) => rows[0]?.row);
  const last = useStore(tab.viewport, ({ rows }) => rows.at(-1)?.row);
  const view = useStore(tab.view, ({ scan }) => scan);
  const [fraction, setFraction] = useState(0);
  // If this fails, reading the rows fails too, and the table reports that.
  const [queue] = useState(() => new CoalescingQueue(() => {}));
  useEffect(() => {
    if (!isEnabled || !view || !first || !last) return;
    const fractionAt = (cursor: Cursor) => engine.call('fractionAt', { view: view.id, cursor });
    void queue.run(async () => {
      const [top, bottom] = await Promise.all([fractionAt(first.above), fractionAt(last.below)]);
      setFraction(top === 0 ? 0 : top / (top + 1 - bottom));
    });
  }, [isEnabled, view, first, last, queue]);
  return fraction;
}

/** A fully loaded view scrolls by pixels, like any list; a larger one by position in the view. */
export function useScrollbar(tab: Tab, scroller: RefObject<HTMLElement | null>) {
  const { rows, height, offset, range } = useStore(tab.viewport);
  const loaded = useStore(tab.feed, (state) => state.loaded);
  const matches = useStore(tab.view, ({ scan }) => scan?.matches ?? 0);
  const whole = isFullyLoaded(loaded);
  const viewFraction = useViewFraction(tab, !whole);
  const [dragged, setDragged] = useState<number | null>(null);
  /** The pointer's offset within the thumb. */
  const grip = useRef(0);

  let resting = viewFraction;
  if (whole) resting = range > 0 ? offset / range : 0;
  else if (loaded.backward === 'edge' && offset === 0) resting = 0;
  else if (loaded.forward === 'edge' && offset >= range - 1) resting = 1;
  const shownShare = whole ? height / (height + range) : rows.length / Math.max(matches, loaded.rows.length, 1);
  const size = Math.max(MIN_THUMB_HEIGHT, shownShare * height || 0);
  const travel = Math.max(1, height - size);
  const fraction = dragged ?? resting;

  const levelOf = (event: PointerEvent): number => event.clientY - event.currentTarget.getBoundingClientRect().top;

  function dragTo(level: number): void {
    const share = Math.max(0, Math.min(1, (level - grip.current) / travel));
    if (share === dragged) return;
    setDragged(share);
    if (share === 1 && tab.follow.state.mode !== 'off') return tab.follow.resume();
    if (!whole) return tab.navigation.scrub(share);
    tab.userMoves();
    scroller.current?.scrollTo({ top: share * range });
  }

  const handlers = {
    onPointerDown(event: PointerEvent): void {
      if (event.button !== 0) return;
      event.preventDefault();
      event.currentTarget.setPointerCapture(event.pointerId);
      scroller.current?.focus({ preventScroll: true });
      const within = levelOf(event) - fraction * travel;
      const onThumb = within >= 0 && within <= size;
      grip.current = onThumb ? within : size / 2;
      if (onThumb) setDragged(fraction);
      else dragTo(levelOf(event));
    },
    onPointerMove(event: PointerEvent): void {
      if (dragged !== null) dragTo(levelOf(event));
    },
    onLostPointerCapture: () => setDragged(null),
  };
  return { fraction, size, top: fraction * travel, height, needed: range > 0, dragging: dragged !== null, handlers };
}
