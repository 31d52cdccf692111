// The cursors of a log of byte sources: the key of each source is a byte offset. A source's entries before that offset
// lie above the cursor, or below it if the source is reversed.
import { offsetOfKey, reversedKey } from '../../../../shared/api/cursor.ts';
import type { Cursor, Direction } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import type { Source } from '../../core/source/source.ts';
import { isReversed } from '../select/reverse-batches.ts';

export const cursorOf = (sources: readonly Source[], offsets: readonly number[]): Cursor =>
  offsets.map((offset, slot) => (isReversed(sources, slot) ? reversedKey(offset) : offset)) as unknown as Cursor;

/** The offset at which the cursor divides a source. */
export function offsetIn(sources: readonly Source[], cursor: Cursor, slot: number): number {
  const key = (cursor as unknown as readonly unknown[])[slot] ?? 0;
  if (typeof key !== 'number') throw new KerfError('usage', 'That cursor is from another log. Use one from this log.');
  return key === 0 && isReversed(sources, slot) ? sources[slot]!.size : offsetOfKey(key);
}

/** The bytes of a source that lie between two cursors. An end without a cursor is open. */
export function bytesBetween(
  sources: readonly Source[],
  slot: number,
  above?: Cursor,
  below?: Cursor,
): { from?: number; until?: number } {
  const [from, until] = isReversed(sources, slot) ? [below, above] : [above, below];
  return { from: from && offsetIn(sources, from, slot), until: until && offsetIn(sources, until, slot) };
}

/** The direction in which to read a source's bytes, to move through the log in `direction`. */
export function directionIn(sources: readonly Source[], slot: number, direction: Direction): Direction {
  if (!isReversed(sources, slot)) return direction;
  return direction === 'forward' ? 'backward' : 'forward';
}

/** Below the last entry. */
export const endCursor = (sources: readonly Source[]): Cursor =>
  cursorOf(
    sources,
    sources.map(({ size }, slot) => (isReversed(sources, slot) ? 0 : size)),
  );
