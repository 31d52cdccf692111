import type { MouseEvent } from 'react';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { IS_MAC } from '../../../platform/commands/chord.ts';
import { focusOn } from '../../../platform/focus.ts';
import { entryPanel } from '../entry/entry-panel-state.ts';

const MAIN_BUTTON = 1;

/** The pane on whose row the button went down, so that a drag from anywhere else selects nothing. */
let draggingIn: Tab | null = null;

/** On macOS, Control and a click opens the menu. */
const isPicking = (event: MouseEvent): boolean => (IS_MAC ? event.metaKey : event.ctrlKey);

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
      if (event.button !== 0 || (IS_MAC && event.ctrlKey)) return;
      if (event.shiftKey || isPicking(event)) {
        event.preventDefault();
        getSelection()?.removeAllRanges();
        focusOn('table');
      }
      tab.userMoves();
      if (isPicking(event) && !event.shiftKey) return tab.selection.pick(row);
      // Unfolding a row keeps the picked ones.
      if (!event.shiftKey && !(event.target as Element).closest('button, .badge')) tab.selection.collapse();
      tab.selection.choose(row, event.shiftKey);
      // The whole log may have been scrolled away from a match that is already the current one.
      if (tab === tab.owner) tab.split.reveal(row);
      draggingIn = tab;
      window.addEventListener('mouseup', () => (draggingIn = null), { once: true });
    },
    onMouseEnter(event: MouseEvent): void {
      if (draggingIn !== tab || event.buttons !== MAIN_BUTTON) return;
      getSelection()?.removeAllRanges();
      tab.selection.choose(row, true);
    },
    onClick(event: MouseEvent): void {
      if (!event.shiftKey && !isPicking(event) && !hasTextSelection()) entryPanel.offer();
    },
  };
}
