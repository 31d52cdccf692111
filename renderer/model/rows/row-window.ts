// The loaded rows: a contiguous part of a view that grows at one end and is trimmed at the other.
import { isAbove, rangesOf, rowsWithCursors, TOP, type RowWithCursors } from '../../../shared/api/cursor.ts';
import type { Cursor, Page, Row, CursorRange } from '../../../shared/api/model.ts';

/** A row with the cursors on either side of it. */
export interface PlacedRow extends RowWithCursors {
  /** The same for an entry in every view of its log. */
  key: string;
}

export interface RowWindow {
  rows: readonly PlacedRow[];
  /** The cursors from which to continue reading, backward and forward. */
  start: Cursor;
  end: Cursor;
  /** What lies beyond each of them. */
  backward: Page['beyond'];
  forward: Page['beyond'];
}

export const EMPTY_WINDOW: RowWindow = { rows: [], start: TOP, end: TOP, backward: 'pending', forward: 'pending' };

export function withCursors(page: Page): PlacedRow[] {
  return rowsWithCursors(page).map((row) => ({ ...row, key: `${row.source}:${row.sortKey ?? row.offset}` }));
}

/** From two pages read in opposite directions from one cursor. */
export const windowAround = (before: Page, after: Page): RowWindow => ({
  rows: [...withCursors(before), ...withCursors(after)],
  start: before.start,
  end: after.end,
  backward: before.beyond,
  forward: after.beyond,
});

export function prepend(loaded: RowWindow, page: Page, maxRows: number): RowWindow {
  const rows = page.rows.length === 0 ? loaded.rows : [...withCursors(page), ...loaded.rows];
  const grown = { ...loaded, rows, start: page.start, backward: page.beyond };
  if (rows.length <= maxRows) return grown;
  return { ...grown, rows: rows.slice(0, maxRows), end: rows[maxRows - 1]!.below, forward: 'more' };
}

/** The cursor to read forward from. At the end of the view the last entry is read again, since it may have grown. */
export function forwardCursor(loaded: RowWindow): Cursor {
  return loaded.forward === 'more' ? loaded.end : (loaded.rows.at(-1)?.above ?? loaded.end);
}

/** `page` was read from `forwardCursor(loaded)`. */
export function append(loaded: RowWindow, page: Page, maxRows: number): RowWindow {
  const from = forwardCursor(loaded);
  // The scan has not reached the last row yet, so that row is kept.
  if (page.rows.length === 0 && page.beyond === 'pending') return { ...loaded, forward: 'pending' };
  const rows = [...loaded.rows.filter((row) => isAbove(row, from)), ...withCursors(page)];
  const grown = { ...loaded, rows, end: page.end, forward: page.beyond };
  if (rows.length <= maxRows) return grown;
  const kept = rows.slice(-maxRows);
  return { ...grown, rows: kept, start: kept[0]!.above, backward: 'more' };
}

export const isFullyLoaded = (loaded: RowWindow): boolean => loaded.backward === 'edge' && loaded.forward === 'edge';

/** The range from one row to another, inclusive, in either order. */
export function rangeBetween(one: PlacedRow, other: PlacedRow): CursorRange {
  return isAbove(one, other.below) ? { from: one.above, until: other.below } : { from: other.above, until: one.below };
}

export const isInRange = (row: Row, run: CursorRange): boolean =>
  rangesOf(run).some(({ from, until }) => !isAbove(row, from) && isAbove(row, until));
