/** Microseconds since 1970 in UTC. A double holds them exactly until the year 2255. */
export type Micros = number;

export const MILLISECOND = 1000;
export const SECOND = 1_000_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The times from `from` up to but not including `until`; null leaves that side open. */
export interface Range {
  from: Micros | null;
  until: Micros | null;
}

/** A null range accepts everything. NaN, meaning no time, is in no other range. */
export const isInRange = (time: Micros, range: Range | null): boolean =>
  range === null || (time >= (range.from ?? -Infinity) && time < (range.until ?? Infinity));

/** Converts the digits after a second's decimal point. Those beyond the sixth are dropped. */
export const microsOfFraction = (digits: string): Micros => Number(digits.slice(0, 6).padEnd(6, '0'));

/**
 * Caches the last second formatted. Neighbouring entries mostly share it, and a `Date` for each cost 10% of an export.
 */
let last = { second: NaN, text: '' };

/** ISO 8601 in UTC, with three digits of fraction, or six when the time needs them. */
export function toIso(time: Micros): string {
  const second = Math.floor(time / SECOND);
  if (second !== last.second) last = { second, text: new Date(second * 1000).toISOString().slice(0, -4) };
  const micros = Math.max(0, time - second * SECOND);
  const fraction = micros % 1000 === 0 ? String(micros / 1000).padStart(3, '0') : String(micros).padStart(6, '0');
  return `${last.text}${fraction}Z`;
}
