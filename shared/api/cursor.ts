// The encoding of cursors, which is part of the protocol and the same for every backend.
//
// On the wire a cursor is an array with one key for each source: that source's entries with a lower key lie above the
// cursor. A key is a byte offset, or a string that only its backend can read; a missing key or 0 is the source's top.
// In a source that is shown from its end, a key is −1 − offset, and the entries from that offset on lie above it.
// A page carries one whole cursor and each row only its own keys, so rows do not grow with the number of sources.
import type { Cursor, CursorRange, Page, Position, Row } from './model.ts';

type Keys = readonly (number | string)[];

const decode = (cursor: Cursor): Keys => cursor as unknown as Keys;
const encode = (keys: Keys): Cursor => keys as unknown as Cursor;

/** Above the first entry of any log. */
export const TOP = encode([]);

export const reversedKey = (offset: number): number => -1 - offset;
export const offsetOfKey = (key: number): number => (key < 0 ? -1 - key : key);

export interface RowWithCursors extends Row {
  above: Cursor;
  below: Cursor;
}

function withKey(cursor: Cursor, source: number, key: Keys[number]): Cursor {
  const keys = decode(cursor).slice();
  while (keys.length < source) keys.push(0);
  keys[source] = key;
  return encode(keys);
}

/** Decodes a page into its rows, each with the cursors on either side of it. */
export function rowsWithCursors(page: Page): RowWithCursors[] {
  let below = page.start;
  return page.rows.map((row) => {
    const above = withKey(below, row.source, row.reversed ? reversedKey(row.end) : (row.sortKey ?? row.offset));
    below = withKey(above, row.source, row.reversed ? reversedKey(row.offset) : (row.endSortKey ?? row.end));
    return { ...row, above, below };
  });
}

export function isAbove({ source, offset, sortKey }: Position, cursor: Cursor): boolean {
  const key = decode(cursor)[source] ?? 0;
  if (typeof key === 'number') return key < 0 ? offset >= offsetOfKey(key) : offset < key;
  return sortKey !== undefined && sortKey < key;
}

export const rangesOf = (run: CursorRange): CursorRange[] => run.ranges ?? [run];

export const sameCursor = (a: Cursor, b: Cursor): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The cursor with these sources back at their tops. */
export const rewindSources = (cursor: Cursor, sources: readonly number[]): Cursor =>
  encode(decode(cursor).map((key, source) => (sources.includes(source) ? 0 : key)));

/** What identifies an entry, without the rest of its row, which is too much to send or to store. */
export const positionOf = ({ source, offset, sortKey }: Position): Position =>
  sortKey === undefined ? { source, offset } : { source, offset, sortKey };

export const samePosition = (a: Position, b: Position): boolean =>
  a.source === b.source && a.offset === b.offset && a.sortKey === b.sortKey;
