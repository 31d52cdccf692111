// The rows that the window holds: an unbroken stretch of a view that grows at one end and is trimmed at the other.
import { isAbove, rowsWithCursors, TOP, type RowWithCursors } from '../../../shared/api/cursor.ts';
import type { Cursor, Page, Row, CursorRange } from '../../../shared/api/model.ts';

/** A row with the cursors on either side of it. */
export interface PlacedRow extends RowWithCursors {
  /** The same for an entry in every view of its log. */
  key: string;
}

export interface RowWindow {
  rows: readonly PlacedRow[];
  /** Where reading goes on, backward and forward. */
  start: Cursor;
  end: Cursor;
  /** What lies beyond each of them. */
  backward: Page['beyond'];
  forward: Page['beyond'];
}

export const EMPTY_WINDOW: RowWindow = { rows: [], start: TOP, end: TOP, backward: 'pending', forward: 'pending' };

function place(page: Page): PlacedRow[] {
  return rowsWithCursors(page).map((row) => ({ ...row, key: `${row.source}:${row.sortKey ?? row.offset}` }));
}

/** From two pages read in opposite directions from one cursor. */
export const windowAround = (before: Page, after: Page): RowWindow => ({
  rows: [...place(before), ...place(after)],
  start: before.start,
  end: after.end,
  backward: before.beyond,
  forward: after.beyond,
});

export function prepend(held: RowWindow, page: Page, mostRows: number): RowWindow {
  const rows = page.rows.length === 0 ? held.rows : [...place(page), ...held.rows];
  const grown = { ...held, rows, start: page.start, backward: page.beyond };
  if (rows.length <= mostRows) return grown;
  return { ...grown, rows: rows.slice(0, mostRows), end: rows[mostRows - 1]!.below, forward: 'more' };
}

/** Where to read on. The last entry of a growing source may have got longer, so at the edge it is read again. */
export function forwardCursor(held: RowWindow): Cursor {
  return held.forward === 'more' ? held.end : (held.rows.at(-1)?.above ?? held.end);
}

/** `page` was read from `forwardCursor(held)`. */
export function append(held: RowWindow, page: Page, mostRows: number): RowWindow {
  const from = forwardCursor(held);
  // A scan that has yet to reach the last row says nothing about it.
  if (page.rows.length === 0 && page.beyond === 'pending') return { ...held, forward: 'pending' };
  const rows = [...held.rows.filter((row) => isAbove(row, from)), ...place(page)];
  const grown = { ...held, rows, end: page.end, forward: page.beyond };
  if (rows.length <= mostRows) return grown;
  const kept = rows.slice(-mostRows);
  return { ...grown, rows: kept, start: kept[0]!.above, backward: 'more' };
}

export const holdsWholeView = (held: RowWindow): boolean => held.backward === 'edge' && held.forward === 'edge';

/** The run from one row to another, both included, whichever comes first. */
export function runBetween(one: PlacedRow, other: PlacedRow): CursorRange {
  return isAbove(one, other.below) ? { from: one.above, until: other.below } : { from: other.above, until: one.below };
}

export const isInRun = (row: Row, run: CursorRange): boolean => !isAbove(row, run.from) && isAbove(row, run.until);
