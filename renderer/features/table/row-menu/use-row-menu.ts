import { useEffect, useLayoutEffect, useRef, useState, type KeyboardEvent } from 'react';
import { isInRun } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { rowMenuItems, type MenuItem } from './row-menu-items.ts';

export interface Opened {
  x: number;
  y: number;
  items: MenuItem[];
}

const MARGIN = 8;

/** Opens on a row, on selected text in the entry panel, and with the menu key on the table. */
export function useRowMenu(tab: Tab) {
  const [opened, setOpened] = useState<Opened | null>(null);
  useEffect(() => {
    function open(event: MouseEvent): void {
      const target = event.target as Element;
      if (event.defaultPrevented || !target.closest('#log-entries, .entry-body')) return;
      const drawn = target.closest<HTMLElement>('.row');
      const row = drawn && tab.feed.state.held.rows[Number(drawn.dataset.index)];
      const { run } = tab.selection.state;
      if (row && !(run && isInRun(row, run))) tab.selection.choose(row, false);
      if (!tab.selection.state.current) return;
      event.preventDefault();
      tab.userMoves();
      const current =
        target.id === 'log-entries' ? target.querySelector('[data-current]')?.getBoundingClientRect() : null;
      const x = current ? target.getBoundingClientRect().left + 80 : event.clientX;
      const items = rowMenuItems.items.flatMap((itemOf) => itemOf(tab) ?? []);
      setOpened({ x, y: current?.bottom ?? event.clientY, items });
    }
    document.addEventListener('contextmenu', open);
    return () => document.removeEventListener('contextmenu', open);
  }, [tab]);
  return { opened, close: () => setOpened(null) };
}

/** Keeps the menu within the window, and moves the focus through it. */
export function useOpenMenu({ x, y }: Opened, close: () => void) {
  const menu = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = menu.current!;
    element.style.left = `${Math.max(0, Math.min(x, window.innerWidth - element.offsetWidth - MARGIN))}px`;
    element.style.top = `${Math.max(0, Math.min(y, window.innerHeight - element.offsetHeight - MARGIN))}px`;
    element.querySelector('button')!.focus();
  }, [x, y]);
  function leave(): void {
    close();
    focusOn('table');
  }
  function onKeyDown(event: KeyboardEvent): void {
    const buttons = [...menu.current!.querySelectorAll('button')];
    const at = buttons.findIndex((button) => button === document.activeElement);
    const next = { ArrowDown: (at + 1) % buttons.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined) buttons.at(next)!.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') leave();
    // The key of a command goes on to the window.
    else return /^\S$/.test(event.key) ? leave() : undefined;
    event.preventDefault();
  }
  return { menu, leave, onKeyDown };
}
