import { MILLISECOND, MINUTE, SECOND, type Micros, type Range } from '../../../shared/time/micros.ts';
import type { Zone } from '../../../shared/time/zone.ts';

export type FractionDigits = 0 | 3 | 6;

/** The fewest digits after the seconds that lose nothing of `time`. */
export function fractionDigitsOf(time: Micros): FractionDigits {
  if (time % SECOND === 0) return 0;
  return time % MILLISECOND === 0 ? 3 : 6;
}

export function timeParts(time: Micros, zone: Zone, digits = fractionDigitsOf(time)) {
  const micros = ((time % SECOND) + SECOND) % SECOND;
  const wall = new Date((time - micros + zone.offsetAt(time)) / MILLISECOND);
  const [date = '', clock = ''] = wall.toISOString().split('T');
  const fraction = digits === 0 ? '' : `.${String(micros).padStart(6, '0').slice(0, digits)}`;
  return { date, clock: clock.slice(0, 8), fraction };
}

export function writeTime(time: Micros, zone: Zone): string {
  const { date, clock, fraction } = timeParts(time, zone);
  return `${date} ${clock}${fraction}`;
}

export function writeOffset(time: Micros, zone: Zone): string {
  const offset = zone.offsetAt(time);
  const minutes = Math.round(Math.abs(offset) / MINUTE);
  const pair = (value: number): string => String(value).padStart(2, '0');
  return `${offset < 0 ? '-' : '+'}${pair(Math.floor(minutes / 60))}:${pair(minutes % 60)}`;
}

/** Includes the UTC offset, so that it parses back to the same instant in any zone, even during a DST fall-back. */
export const writeExactTime = (time: Micros, zone: Zone): string => writeTime(time, zone) + writeOffset(time, zone);

/** Short enough for a button: whole seconds, no year, and the day only once. */
export function writeRange({ from, until }: Range, zone: Zone): string {
  const [start, end] = [from, until].map((time) => (time === null ? null : timeParts(time, zone)));
  const brief = ({ date, clock }: { date: string; clock: string }): string => `${date.slice(5)} ${clock}`;
  if (start && end) return `${brief(start)} – ${start.date === end.date ? end.clock : brief(end)}`;
  if (start) return `From ${brief(start)}`;
  return end ? `Until ${brief(end)}` : 'All time';
}
