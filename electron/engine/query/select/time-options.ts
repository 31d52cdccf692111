import { KerfError } from '../../../../shared/errors.ts';
import { readDuration } from '../../../../shared/time/duration.ts';
import type { Micros, Range } from '../../../../shared/time/micros.ts';

/** The time options of the command line, as they were typed. */
export interface TimeOptions {
  since?: string;
  after?: string;
  until?: string;
  through?: string;
  around?: string;
  span?: string;
  last?: string;
}

const DEFAULT_SPAN = '10m';

/** Parses the duration passed to an option. */
export function durationOf(option: string, text: string): Micros {
  const duration = readDuration(text);
  if (duration !== null) return Math.round(duration);
  throw new KerfError('usage', `Cannot read "${text}" as a length of time for --${option}. Try 90s, 15m, 2h or 1d.`);
}

/** The range in which all the options hold. Times are whole microseconds, so an end is included by adding one. */
export async function rangeOf(
  options: TimeOptions,
  log: { readTime(text: string): Promise<Micros>; latestTime(): Promise<Micros | null> },
): Promise<Range | null> {
  const { since, after, until, through, around, span, last } = options;
  if (span !== undefined && around === undefined)
    throw new KerfError('usage', '--span is the width of --around. Add --around, or use --last.');
  const starts: Micros[] = [];
  const ends: Micros[] = [];
  if (since !== undefined) starts.push(await log.readTime(since));
  if (after !== undefined) starts.push((await log.readTime(after)) + 1);
  if (until !== undefined) ends.push(await log.readTime(until));
  if (through !== undefined) ends.push((await log.readTime(through)) + 1);
  if (around !== undefined) {
    const half = Math.floor(durationOf('span', span ?? DEFAULT_SPAN) / 2);
    const centre = await log.readTime(around);
    starts.push(centre - half);
    ends.push(centre + half + 1);
  }
  if (last !== undefined) {
    const length = durationOf('last', last);
    starts.push(((await log.latestTime()) ?? 0) - length);
  }
  if (starts.length + ends.length === 0) return null;
  return { from: starts.length > 0 ? Math.max(...starts) : null, until: ends.length > 0 ? Math.min(...ends) : null };
}
