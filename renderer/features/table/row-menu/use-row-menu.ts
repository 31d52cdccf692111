import { useDismiss, useInteractions, useListNavigation } from '@floating-ui/react';
import {
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
  type FocusEvent,
  type KeyboardEvent,
  type MouseEvent as ReactMouseEvent,
} from 'react';
import { isInRange } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { useAnchored } from '../../../ui/controls/use-anchored.ts';
import { rowMenuItems, type MenuItem } from './row-menu-items.ts';

export interface Opened {
  x: number;
  y: number;
  items: MenuItem[];
}

/** Opens on a row, on selected text in the entry panel, and with the menu key on the table. */
export function useRowMenu(tab: Tab) {
  const [opened, setOpened] = useState<Opened | null>(null);
  useEffect(() => {
    function open(event: MouseEvent): void {
      const target = event.target as Element;
      if (event.defaultPrevented || !target.closest('#log-entries, [data-row-menu], .entry-body')) return;
      const drawn = target.closest<HTMLElement>('.row');
      const pane = tab.activePane;
      const row = drawn && pane.feed.state.loaded.rows[Number(drawn.dataset.index)];
      const { run } = pane.selection.state;
      if (row && !(run && isInRange(row, run))) {
        pane.selection.collapse();
        pane.selection.choose(row, false);
      }
      if (!pane.selection.state.current) return;
      event.preventDefault();
      pane.userMoves();
      const current = target.role === 'grid' ? target.querySelector('[data-current]')?.getBoundingClientRect() : null;
      const x = current ? target.getBoundingClientRect().left + 80 : event.clientX;
      const items = rowMenuItems.items.flatMap((itemOf) => itemOf(pane) ?? []);
      setOpened({ x, y: current?.bottom ?? event.clientY, items });
    }
    document.addEventListener('contextmenu', open);
    return () => document.removeEventListener('contextmenu', open);
  }, [tab]);
  return { opened, close: () => setOpened(null) };
}

/** Positions the menu at the point where it was opened, and moves the focus through it. */
export function useOpenMenu({ x, y }: Opened, close: () => void) {
  function leave(): void {
    close();
    focusOn('table');
  }
  const { refs, floatingStyles, context } = useAnchored(
    { open: true, onOpenChange: leave, placement: 'bottom-start' },
    0,
  );
  useLayoutEffect(() => refs.setPositionReference({ getBoundingClientRect: () => new DOMRect(x, y) }), [refs, x, y]);

  const listRef = useRef<(HTMLElement | null)[]>([]);
  const [activeIndex, onNavigate] = useState<number | null>(0);
  const { getFloatingProps, getItemProps } = useInteractions([
    useDismiss(context),
    useListNavigation(context, { listRef, activeIndex, onNavigate, loop: true }),
  ]);
  const menuProps = getFloatingProps({
    ref: refs.setFloating,
    style: floatingStyles,
    onContextMenu: (event: ReactMouseEvent) => event.preventDefault(),
    onBlur({ currentTarget, relatedTarget }: FocusEvent): void {
      if (!currentTarget.contains(relatedTarget)) close();
    },
    onKeyDown(event: KeyboardEvent): void {
      if (event.key === 'Tab') event.preventDefault();
      // A character is a shortcut, not typeahead: it goes on to the window.
      if (event.key === 'Tab' || /^\S$/.test(event.key)) leave();
    },
  });
  const itemProps = (index: number, run: () => unknown) =>
    getItemProps({
      ref: (item: HTMLElement | null) => void (listRef.current[index] = item),
      autoFocus: index === 0,
      onClick(): void {
        leave();
        run();
      },
    });
  return { menuProps, itemProps };
}
