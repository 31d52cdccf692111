// The arithmetic of zooming and panning.
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { MILLISECOND, type Micros, type Range } from '../../../../shared/time/micros.ts';

export const MIN_SPAN = 20 * MILLISECOND;
/** A range narrower than this share of the chart is zoomed in on. */
const THIN_SHARE = 1 / 16;

export const lengthOf = ({ from, until }: TimeSpan): Micros => until - from;

/** From 0 at the span's start to 1 at its end, and beyond. */
export const shareOf = (span: TimeSpan, time: Micros): number => (time - span.from) / lengthOf(span);

/** Shifts a span to lie within `bounds`. Returns null if it covers all of them. */
function within(bounds: TimeSpan, from: Micros, length: Micros): TimeSpan | null {
  if (length >= lengthOf(bounds)) return null;
  const start = Math.round(Math.max(bounds.from, Math.min(from, bounds.until - length)));
  return { from: start, until: start + Math.round(length) };
}

/** Zooming and panning include the outliers only if the span is already among them. */
const boundsFor = (span: TimeSpan, { usual, whole, step }: Timeline): TimeSpan =>
  span.from < usual.from - step || span.until > usual.until + step ? whole : usual;

/** Scales the span by `factor`, keeping the time `fixed` at the same screen position. */
export function zoomed(span: TimeSpan, factor: number, fixed: Micros, timeline: Timeline): TimeSpan | null {
  const length = Math.max(MIN_SPAN, lengthOf(span) * factor);
  return within(boundsFor(span, timeline), fixed - shareOf(span, fixed) * length, length);
}

export const panned = (span: TimeSpan, by: Micros, timeline: Timeline): TimeSpan | null =>
  within(boundsFor(span, timeline), span.from + by, lengthOf(span));

/** The span that shows a range clearly; `undefined` if the current one already does, or the range is empty. */
export function spanForRange(range: Range, shown: TimeSpan, { usual, whole }: Timeline): TimeSpan | null | undefined {
  const cutTo = (bounds: TimeSpan): TimeSpan => ({
    from: Math.max(bounds.from, range.from ?? -Infinity),
    until: Math.min(bounds.until, range.until ?? Infinity),
  });
  if (lengthOf(cutTo(shown)) >= THIN_SHARE * lengthOf(shown)) return undefined;
  const bounds = lengthOf(cutTo(usual)) > 0 ? usual : whole;
  const { from, until } = cutTo(bounds);
  if (until <= from) return undefined;
  const length = Math.max(MIN_SPAN, 3 * (until - from));
  return within(bounds, (from + until - length) / 2, length) ?? (bounds === usual ? null : whole);
}
