// The cursors of a log of byte sources: the key of each source is a byte offset.
import type { Cursor } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import type { Source } from '../../core/source/source.ts';

export const cursorOf = (offsets: readonly number[]): Cursor => offsets as unknown as Cursor;

/** The offset before which a source's entries lie above the cursor. */
export function offsetIn(cursor: Cursor, source: number): number {
  const key = (cursor as unknown as readonly unknown[])[source] ?? 0;
  if (typeof key !== 'number') throw new KerfError('usage', 'That cursor is from another log. Use one from this log.');
  return key;
}

/** Below the last entry. */
export const endCursor = (sources: readonly Source[]): Cursor => cursorOf(sources.map(({ size }) => size));
