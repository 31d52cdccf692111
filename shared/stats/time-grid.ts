import { DAY, HOUR, MILLISECOND, MINUTE, SECOND, type Micros } from '../time/micros.ts';

/** The times from `from` up to but not including `until`. */
export interface TimeSpan {
  from: Micros;
  until: Micros;
}

/** `count` buckets of one length, the first starting at `from`. */
export interface TimeGrid {
  from: Micros;
  step: Micros;
  count: number;
}

const times = (unit: Micros, factors: number[]): Micros[] => factors.map((factor) => factor * unit);

const STEPS = [
  ...times(MILLISECOND, [1, 2, 5, 10, 20, 50, 100, 200, 500]),
  ...times(SECOND, [1, 2, 5, 10, 15, 30]),
  ...times(MINUTE, [1, 2, 5, 10, 15, 30]),
  ...times(HOUR, [1, 2, 3, 6, 12]),
  ...times(DAY, [1, 2, 7, 14, 28, 91, 182, 364]),
];

/** A Monday's midnight in a zone, so that steps counted from it fall on round times, days and weeks. */
export const originOf = (zoneOffset: Micros): Micros => 4 * DAY - zoneOffset;

/** The shortest round length that is at least `least`. */
export const roundStep = (least: Micros): Micros =>
  STEPS.find((step) => step >= least) ?? Math.ceil(least / STEPS.at(-1)!) * STEPS.at(-1)!;

/** Round buckets that cover a span: at most one more than `maxBuckets`. */
export function gridOver({ from, until }: TimeSpan, maxBuckets: number, zoneOffset: Micros): TimeGrid {
  const step = roundStep((until - from) / maxBuckets);
  const origin = originOf(zoneOffset);
  const start = origin + Math.floor((from - origin) / step) * step;
  return { from: start, step, count: Math.max(1, Math.ceil((until - start) / step)) };
}

export const spanOfGrid = ({ from, step, count }: TimeGrid): TimeSpan => ({ from, until: from + step * count });
