import { useLayoutEffect, useMemo, useRef, useState, type KeyboardEvent, type WheelEvent } from 'react';
import { positionOf } from '../../../../shared/api/cursor.ts';
import type { Sort } from '../../../../shared/api/sort-model.ts';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import { LANDING } from '../../../model/tab/navigation.ts';
import { sortingOf } from '../../../model/tab/sorting.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { chordOf } from '../../../platform/commands/chord.ts';
import { focusOn } from '../../../platform/focus.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { Column } from '../columns/column.ts';
import { columnsOf } from '../columns/columns.ts';
import { HEADER_HEIGHT, minRowHeight } from '../columns/metrics.ts';
import { sortFieldOf } from '../columns/sort-label.tsx';
import { contextOf } from '../context/context.ts';
import { hasTextSelection } from '../grid/table-pointer.ts';

/** Room for the arrow beside the sorted column's title. */
const ARROW_WIDTH = 16;

/** Shows the current entry in the log's order, with the entries around it that the filter hides. */
export function showAmongNeighbours(tab: Tab): void {
  const { page, current } = sortingOf(tab).state;
  const row = page?.rows[current - page.from];
  const { query, grouping } = tab.view.state;
  if (!row) return;
  sortingOf(tab).stepOut();
  if (query !== '' && !grouping && !tab.split.state.wholeLog) void showWithContext(tab, row);
}

/** Asking for context cancels a jump that is still loading, so the jump is made again with the context in place. */
async function showWithContext(tab: Tab, row: PlacedRow): Promise<void> {
  await contextOf(tab).show(row);
  tab.feed.show(tab.navigation.entryAt({ kind: 'position', position: positionOf(row) }, LANDING));
}

/** The sorted column always shows. The time between rows means nothing in this order. */
function columnsFor(all: readonly Column[], shown: readonly Column[], { field }: Sort): Column[] {
  const isSorted = (column: Column): boolean => sortFieldOf(column) === field;
  const added = shown.some(isSorted) ? [] : all.filter(isSorted);
  return [...shown, ...added]
    .filter(({ kind }) => kind !== 'elapsed')
    .map((column) => (isSorted(column) && !column.pinned ? { ...column, width: column.width + ARROW_WIDTH } : column));
}

/** Rows have one height and scroll by whole rows, so that any of a hundred million is as near as the first. */
export function useSortedTable(tab: Tab, sort: Sort) {
  const sorting = sortingOf(tab);
  const { page, top, current } = useStore(sorting);
  const { all, shown, fieldLayout: usualLayout, fractionDigits } = useStore(columnsOf(tab));
  const columns = useMemo(() => columnsFor(all, shown, sort), [all, shown, sort]);
  const fieldLayout = useMemo(
    () => ({ ...usualLayout, inColumns: new Set([...usualLayout.inColumns, ...columns.map(({ title }) => title)]) }),
    [usualLayout, columns],
  );
  const scroller = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState(0);
  const screenRows = Math.max(1, Math.floor((height - HEADER_HEIGHT) / minRowHeight()));
  useLayoutEffect(() => {
    const element = scroller.current!;
    const observer = new ResizeObserver(() => setHeight(element.clientHeight));
    observer.observe(element);
    setHeight(element.clientHeight);
    focusOn('table');
    return () => {
      observer.disconnect();
      // The table underneath can take the focus only once this one is gone.
      if (element.contains(document.activeElement)) queueMicrotask(() => focusOn('table'));
    };
  }, []);
  useLayoutEffect(() => sorting.fitScreen(screenRows), [sorting, screenRows]);

  /** The part of a row that the wheel has turned, but the table has not moved. */
  const remainder = useRef(0);
  function onWheel({ deltaY, deltaMode }: WheelEvent): void {
    remainder.current += deltaMode === 0 ? deltaY / minRowHeight() : deltaY;
    const whole = Math.trunc(remainder.current);
    remainder.current -= whole;
    sorting.scrollTo(sorting.state.top + whole);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const actions: Record<string, (() => unknown) | undefined> = {
      Down: () => sorting.moveTo(current + 1),
      Up: () => sorting.moveTo(current - 1),
      PageDown: () => sorting.moveTo(current + screenRows),
      PageUp: () => sorting.moveTo(current - screenRows),
      Home: () => sorting.moveTo(0),
      End: () => sorting.moveTo(Infinity),
      Enter: () => showAmongNeighbours(tab),
      C: () => showAmongNeighbours(tab),
      Escape: () => sorting.sortBy(null),
      'Mod+C': hasTextSelection() ? undefined : () => tab.selection.copy(),
    };
    const action = actions[chordOf(event)];
    if (!action) return;
    event.preventDefault();
    action();
  }

  const rows = Array.from({ length: screenRows + 1 }, (_, index) => top + index).flatMap((rank) => {
    const row = page?.rows[rank - page.from];
    return row ? [{ row, rank }] : [];
  });
  return { scroller, screenRows, rows, columns, fieldLayout, fractionDigits, handlers: { onWheel, onKeyDown } };
}
