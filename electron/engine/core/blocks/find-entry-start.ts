// Resynchronising: from any byte offset to the nearest line that starts an entry.
import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { startOfData, type Extent } from '../../io/bytes/extent.ts';
import { chargeTimeSlice } from '../../io/async/time-slicing.ts';
import { SEGMENT_BYTES, emptySegments, isStable } from './empty-segments.ts';
import { LineWindow } from './line-window.ts';

/** Where an entry starts, and its time (NaN for none). */
export interface EntryStart {
  offset: number;
  time: Micros;
}

export type EntryKind = 'any' | 'timestamped';

export const ANY_ENTRY: EntryKind = 'any';
export const TIMED_ENTRY: EntryKind = 'timestamped';

const FIRST_STEP_BYTES = 1024;

const window = new LineWindow({ timesOnly: true });

interface Search {
  extent: Extent;
  parser: Parser;
  kind: EntryKind;
  isForward: boolean;
}

function entryStartIn({ extent, parser, kind, isForward }: Search, from: number, until: number): EntryStart | null {
  window.load(extent, parser, from, until);
  for (let done = 0; done < window.ownLines; done++) {
    const line = isForward ? done : window.ownLines - 1 - done;
    if (window.startsEntry(line) && (kind === ANY_ENTRY || !Number.isNaN(parser.time)))
      return { offset: window.offsetOf(line), time: parser.time };
  }
  return null;
}

/** Reads in growing steps from one end of the range, and skips the segments that are known to have none. */
function nearestEntryStart(
  search: Search,
  from: number,
  until: number,
  firstStep = FIRST_STEP_BYTES,
): EntryStart | null {
  const { extent, parser, kind, isForward } = search;
  let [low, high] = [Math.max(from, extent.start), Math.min(until, extent.size)];
  let empty: Set<number> | undefined;
  const resume = (): unknown => nearestEntryStart(search, low, high, SEGMENT_BYTES);
  for (let step = firstStep; low < high; step = Math.min(2 * step, SEGMENT_BYTES)) {
    const segment = Math.floor((isForward ? low : high - 1) / SEGMENT_BYTES);
    const start = isForward ? low : Math.max(low, high - step, segment * SEGMENT_BYTES);
    const end = isForward ? Math.min(high, low + step, (segment + 1) * SEGMENT_BYTES) : high;
    if (step > 8 * FIRST_STEP_BYTES) empty ??= emptySegments(extent, parser, kind);
    if (!empty?.has(segment) || !isStable(extent, segment)) {
      const isCacheable = end - start === SEGMENT_BYTES && isStable(extent, segment);
      const isHole = isCacheable && start > 0 && startOfData(extent, start - 1) >= end;
      if (isCacheable && !isHole) chargeTimeSlice(SEGMENT_BYTES, resume);
      const found = isHole ? null : entryStartIn(search, start, end);
      if (found) return found;
      if (isCacheable) empty?.add(segment);
    }
    if (isForward) low = end;
    else high = start;
  }
  return null;
}

/** The first entry of that kind that starts in `[from, until)`. */
export const firstEntryStart = (
  extent: Extent,
  parser: Parser,
  from: number,
  until: number,
  kind: EntryKind,
): EntryStart | null => nearestEntryStart({ extent, parser, kind, isForward: true }, from, until);

/** The last entry of that kind that starts in `[from, until)`. */
export const lastEntryStart = (
  extent: Extent,
  parser: Parser,
  from: number,
  until: number,
  kind: EntryKind,
): EntryStart | null => nearestEntryStart({ extent, parser, kind, isForward: false }, from, until);
