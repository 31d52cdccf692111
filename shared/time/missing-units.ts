// Chooses the year or date of a timestamp that lacks one, given an earlier time in the same log.
import { midnightOf, startOfDay, yearOf } from './calendar.ts';
import { DAY, HOUR, type Micros } from './micros.ts';

/** Stands in for a missing year until the real one is known: a leap year, so that every date exists. */
export const NOMINAL_YEAR = 2000;

/** With month 0, `day` is the day of the year. */
export function midnightIn(year: number, month: number, day: number): Micros {
  return month === 0 ? midnightOf(year, 1, 1) + (day - 1) * DAY : midnightOf(year, month, day);
}

/**
 * The year of a date that follows `known` in a log. A step back of up to half a year means entries out of order, and a
 * larger one means a new year. A step back across New Year is accepted only for a few days, since a long gap in the log
 * is more likely. The year does not advance if that would be well after `latest`: such a timestamp comes from a clock
 * that was not yet set.
 */
export function yearAfter(known: Micros, month: number, day: number, latest: Micros = Infinity): number {
  const year = yearOf(known);
  const midnight = (some: number): Micros => midnightIn(some, month, month === 2 ? Math.min(day, 28) : day);
  const step = midnight(year) - startOfDay(known);
  if (step < -183 * DAY) return midnight(year + 1) > latest + 20 * DAY ? year : year + 1;
  const isUnset = month === 12 && day === 31 && midnight(year) > latest + 20 * DAY;
  return step > 358 * DAY || isUnset ? year - 1 : year;
}

/**
 * The midnight before a time of day that follows `known` in a log. A step back of more than an hour means the next day,
 * unless that would be well after `latest`.
 */
export function midnightAfter(known: Micros, timeOfDay: Micros, latest: Micros = Infinity): Micros {
  const midnight = startOfDay(known);
  const step = midnight + timeOfDay - known;
  if (step < -HOUR) return midnight + DAY + timeOfDay > latest + HOUR ? midnight : midnight + DAY;
  return step > DAY - HOUR ? midnight - DAY : midnight;
}
