// The arithmetic of zooming and panning.
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { MILLISECOND, type Micros, type Range } from '../../../../shared/time/micros.ts';

export const NARROWEST = 20 * MILLISECOND;
/** A range that takes less of the width than this is too thin to work in. */
const THIN_SHARE = 1 / 16;

export const lengthOf = ({ from, until }: TimeSpan): Micros => until - from;

/** From 0 at the span's start to 1 at its end, and beyond. */
export const shareOf = (span: TimeSpan, time: Micros): number => (time - span.from) / lengthOf(span);

/** Moved, and if need be cut, to lie in `bounds`. Null when it takes in all of them. */
function within(bounds: TimeSpan, from: Micros, length: Micros): TimeSpan | null {
  if (length >= lengthOf(bounds)) return null;
  const start = Math.round(Math.max(bounds.from, Math.min(from, bounds.until - length)));
  return { from: start, until: start + Math.round(length) };
}

/** Stray times are within reach only for a span that is already among them. */
const boundsFor = (span: TimeSpan, { usual, whole, step }: Timeline): TimeSpan =>
  span.from < usual.from - step || span.until > usual.until + step ? whole : usual;

/** `factor` times as long, with `fixed` staying where it is on screen. */
export function zoomed(span: TimeSpan, factor: number, fixed: Micros, timeline: Timeline): TimeSpan | null {
  const length = Math.max(NARROWEST, lengthOf(span) * factor);
  return within(boundsFor(span, timeline), fixed - shareOf(span, fixed) * length, length);
}

export const panned = (span: TimeSpan, by: Micros, timeline: Timeline): TimeSpan | null =>
  within(boundsFor(span, timeline), span.from + by, lengthOf(span));

/** What to show so that a range can be seen well; `undefined` if it can be already, or holds nothing. */
export function spanForRange(range: Range, shown: TimeSpan, { usual, whole }: Timeline): TimeSpan | null | undefined {
  const cutTo = (bounds: TimeSpan): TimeSpan => ({
    from: Math.max(bounds.from, range.from ?? -Infinity),
    until: Math.min(bounds.until, range.until ?? Infinity),
  });
  if (lengthOf(cutTo(shown)) >= THIN_SHARE * lengthOf(shown)) return undefined;
  const bounds = lengthOf(cutTo(usual)) > 0 ? usual : whole;
  const { from, until } = cutTo(bounds);
  if (until <= from) return undefined;
  const length = Math.max(NARROWEST, 3 * (until - from));
  return within(bounds, (from + until - length) / 2, length) ?? (bounds === usual ? null : whole);
}
