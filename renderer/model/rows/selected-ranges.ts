// A selection of separate rows, as ranges that are in the view's order and do not overlap.
import { isAbove } from '../../../shared/api/cursor.ts';
import type { CursorRange } from '../../../shared/api/model.ts';
import { isInRange, type PlacedRow, type RowWindow } from './row-window.ts';

type Ranges = readonly CursorRange[];

/** What lies above `first` and what lies below `last`. */
function cut(ranges: Ranges, first: PlacedRow, last: PlacedRow): [above: CursorRange[], below: CursorRange[]] {
  const above = ranges
    .filter(({ from }) => !isAbove(first, from))
    .map(({ from, until }) => ({ from, until: isAbove(first, until) ? first.above : until }));
  const below = ranges
    .filter(({ until }) => isAbove(last, until))
    .map(({ from, until }) => ({ from: isAbove(last, from) ? from : last.below, until }));
  return [above, below];
}

/** Adds the rows from one to the other, inclusive, in either order. */
export function withRows(ranges: Ranges, one: PlacedRow, other: PlacedRow): CursorRange[] {
  const [first, last] = isAbove(one, other.below) ? [one, other] : [other, one];
  const [above, below] = cut(ranges, first, last);
  return [...above, { from: first.above, until: last.below }, ...below];
}

export const withoutRow = (ranges: Ranges, row: PlacedRow): CursorRange[] => cut(ranges, row, row).flat();

/** Only the loaded rows can show that: a range that reaches beyond them may hold any number of entries. */
export function isKnownEmpty(range: CursorRange, { rows, backward, forward }: RowWindow): boolean {
  const [first, last] = [rows[0], rows.at(-1)];
  if (!first || !last || rows.some((row) => isInRange(row, range))) return false;
  return (backward === 'edge' || isAbove(first, range.from)) && (forward === 'edge' || !isAbove(last, range.until));
}

/** As the engine takes a selection. */
export function joinRanges(ranges: Ranges): CursorRange | null {
  if (ranges.length < 2) return ranges[0] ?? null;
  return { from: ranges[0]!.from, until: ranges.at(-1)!.until, ranges: [...ranges] };
}
