import type { KeyboardEvent } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { chordOf } from '../../../platform/commands/chord.ts';
import { Registry } from '../../../platform/registry.ts';
import { notices } from '../../../platform/stores/notices.ts';
import { minRowHeight } from '../columns/metrics.ts';
import { entryPanel } from '../entry/entry-panel-state.ts';
import { hasTextSelection } from './table-pointer.ts';

/** Escape in the table closes the first of these that is open, before it closes the entry panel. */
export const closedByEscape = new Registry<{ isOpen(tab: Tab): boolean; close(tab: Tab): void }>();

const SIDEWAYS_PIXELS = 80;

function step(tab: Tab, direction: 1 | -1, extend: boolean): void {
  const { rows } = tab.feed.state.loaded;
  const from = tab.selection.onScreen();
  if (!from) return;
  // If the current entry is off screen, the first key press selects a visible row instead of moving.
  const distance = from.row.key === tab.selection.state.current?.key ? direction : 0;
  const row = rows[rows.findIndex(({ key }) => key === from.row.key) + distance];
  if (!row) return;
  tab.userMoves();
  tab.selection.choose(row, extend);
  tab.feed.scrollTo(row, { kind: 'nearest' });
}

/** Scrolls by pixels rather than rows, so that no part of a tall entry is passed over. */
function page(tab: Tab, direction: 1 | -1, extend: boolean): void {
  const from = tab.selection.onScreen();
  const { height, offset, range, rows } = tab.viewport.state;
  if (!from) return;
  tab.userMoves();
  const screenful = Math.max(1, Math.floor(height / minRowHeight()) - 1) * minRowHeight();
  const distance = Math.min(screenful, direction > 0 ? range - offset : offset);
  if (distance < 1) {
    tab.selection.choose(rows.at(direction > 0 ? -1 : 0)!.row, extend);
    return;
  }
  const level = Math.max(0, from.top);
  const stop = tab.viewport.subscribe((next) => {
    stop();
    const landed = next.rows.find(({ bottom }) => bottom > level) ?? next.rows.at(-1);
    if (landed) tab.selection.choose(landed.row, extend);
  });
  tab.feed.scrollTo(from.row, { kind: 'pixels', top: from.top - direction * distance });
}

function foldOrScroll(tab: Tab, unfold: boolean, scroller: HTMLElement): void {
  const shown = tab.viewport.find(tab.selection.state.current);
  const returning = !unfold && scroller.scrollLeft > 0;
  if (!returning && shown && tab.folds.unfold(shown.row, unfold)) tab.feed.scrollTo(shown.row, { kind: 'nearest' });
  else scroller.scrollLeft += unfold ? SIDEWAYS_PIXELS : -SIDEWAYS_PIXELS;
}

function foldOrInspect(tab: Tab): void {
  const row = tab.selection.onScreen()?.row;
  if (!row) return;
  tab.selection.choose(row, false);
  if (tab.folds.unfold(row, !tab.folds.isUnfolded(row))) tab.feed.scrollTo(row, { kind: 'nearest' });
  else entryPanel.show(true);
}

export function pickCurrent(tab: Tab): void {
  const row = tab.selection.onScreen()?.row;
  if (!row) return;
  tab.userMoves();
  tab.selection.pick(row);
}

function escape(tab: Tab): void {
  const { run } = tab.selection.state;
  const bar = closedByEscape.items.find(({ isOpen }) => isOpen(tab));
  if (notices.state.list.some(({ kind }) => kind === 'error')) notices.remove(({ kind }) => kind === 'error');
  else if (run) tab.selection.collapse();
  else if (bar) bar.close(tab);
  else if (entryPanel.isOpen) entryPanel.show(false);
}

function actionFor(tab: Tab, event: KeyboardEvent<HTMLElement>): (() => void) | undefined {
  const extend = event.shiftKey;
  const toStart = (): void => tab.navigation.goToEdge('start', extend);
  const toEnd = (): void => tab.navigation.goToEdge('end', extend);
  const actions: Record<string, (() => void) | undefined> = {
    Down: () => step(tab, 1, extend),
    Up: () => step(tab, -1, extend),
    PageDown: () => page(tab, 1, extend),
    PageUp: () => page(tab, -1, extend),
    Space: () => page(tab, extend ? -1 : 1, false),
    'Mod+Space': () => pickCurrent(tab),
    Home: toStart,
    'Mod+Home': toStart,
    'Mod+Up': toStart,
    End: toEnd,
    'Mod+End': toEnd,
    'Mod+Down': toEnd,
    Right: () => foldOrScroll(tab, true, event.currentTarget),
    Left: () => foldOrScroll(tab, false, event.currentTarget),
    Enter: () => foldOrInspect(tab),
    Escape: () => escape(tab),
    'Mod+A': () => void tab.selection.chooseAll(),
    'Mod+C': hasTextSelection() ? undefined : () => void tab.selection.copy(),
  };
  return actions[chordOf(event).replace('Shift+', '')];
}

export function handleTableKey(tab: Tab, event: KeyboardEvent<HTMLElement>): void {
  const action = actionFor(tab, event);
  if (!action) return;
  event.preventDefault();
  action();
}
