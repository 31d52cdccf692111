import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import { firstEntryStart, TIMED_ENTRY } from './find-entry-start.ts';

/**
 * Binary search over bytes: the offset of the first entry at or after `target` among those that start in
 * `[from, until)`, or `until` if there is none. Exact when the source is sorted. In a source that runs newest first,
 * it finds the first entry before `target`.
 */
export function seekTime(
  extent: Extent,
  parser: Parser,
  target: Micros,
  from = extent.start,
  until = extent.size,
  isNewestFirst = false,
): number {
  let found = until;
  if (!parser.timed) return found;
  // Entries before `low` are on the near side of `target`, and no entry with a time starts from `high` up to `found`.
  for (let low = from, high = until; low < high;) {
    const middle = Math.floor((low + high) / 2);
    const entry = firstEntryStart(extent, parser, middle, high, TIMED_ENTRY);
    if (entry && (isNewestFirst ? entry.time >= target : entry.time < target)) {
      low = entry.offset + 1;
    } else {
      high = middle;
      found = entry?.offset ?? found;
    }
  }
  return found;
}
