import type { MouseEvent } from 'react';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { entryPanel } from '../entry/entry-panel-state.ts';

const MAIN_BUTTON = 1;

/** Whether the button went down on a row, so that a drag from a column's edge or a panel selects nothing. */
let dragging = false;

export const hasTextSelection = (): boolean => getSelection()?.isCollapsed === false;

export function handleWheel(tab: Tab, deltaY: number): void {
  if (deltaY === 0) return;
  const { offset, range } = tab.viewport.state;
  const reachesEnd = deltaY > 0 && offset + deltaY >= range - 1 && tab.feed.state.loaded.forward === 'edge';
  if (reachesEnd && tab.follow.state.mode !== 'off') tab.follow.resume();
  else tab.userMoves();
}

/** A drag within a row selects text, as anywhere; once it crosses into another row, it selects entries. */
export function rowPointerHandlers(tab: Tab, row: PlacedRow) {
  return {
    onMouseDown(event: MouseEvent): void {
      if (event.button !== 0) return;
      if (event.shiftKey) {
        event.preventDefault();
        getSelection()?.removeAllRanges();
        focusOn('table');
      }
      tab.userMoves();
      tab.selection.choose(row, event.shiftKey);
      dragging = true;
      window.addEventListener('mouseup', () => (dragging = false), { once: true });
    },
    onMouseEnter(event: MouseEvent): void {
      if (!dragging || event.buttons !== MAIN_BUTTON) return;
      getSelection()?.removeAllRanges();
      tab.selection.choose(row, true);
    },
    onClick(event: MouseEvent): void {
      if (!event.shiftKey && !hasTextSelection()) entryPanel.offer();
    },
  };
}
