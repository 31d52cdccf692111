// Measures how time progresses through a sample, in order to compare two layouts for the same timestamps.
import { startOfDay } from '../../../time/calendar.ts';
import { DAY, HOUR, type Micros } from '../../../time/micros.ts';
import type { Layout } from '../../../time/layout.ts';

export interface TimeProgression {
  /** How many timestamps were read. The rest is counted over the steps from each to the next. */
  count: number;
  advances: number;
  retreats: number;
  /** Steps back of more than a day, too large to be entries written out of order. */
  largeStepsBack: number;
  /** Steps of a few hours at most into the next day. */
  midnights: number;
  /** Steps of more than a year, either way. */
  wildSteps: number;
  /** The length of all steps together. */
  travel: Micros;
  last: Micros;
}

const PERIODS = { year: 366 * DAY, date: DAY };

/** `times` has NaN for a timestamp that was not read. Timestamps that lack a year or date wrap around. */
export function timeProgression(times: readonly Micros[], lacks: Layout['lacks']): TimeProgression {
  const read = times.filter((time) => !Number.isNaN(time));
  const period = lacks === null ? Infinity : PERIODS[lacks];
  const progression = {
    count: read.length,
    advances: 0,
    retreats: 0,
    largeStepsBack: 0,
    midnights: 0,
    wildSteps: 0,
    travel: 0,
  };
  for (let i = 1; i < read.length; i++) {
    const from = read[i - 1]!;
    const to = read[i]!;
    const step = to - from < -period / 2 ? to - from + period : to - from;
    if (step > 0) progression.advances++;
    if (step < 0) progression.retreats++;
    if (step < -DAY) progression.largeStepsBack++;
    if (step > 0 && step < 12 * HOUR && startOfDay(from) !== startOfDay(to)) progression.midnights++;
    if (Math.abs(step) > PERIODS.year) progression.wildSteps++;
    progression.travel += Math.abs(step);
  }
  return { ...progression, last: read.at(-1) ?? NaN };
}

export interface Comparison {
  /** Positive if the first layout is better, negative if the second is, and 0 for a tie. */
  lead: number;
  /** Whether the result is certain, not just more likely. */
  sure: boolean;
}

/** Compares two layouts for the same timestamps. `modified` is the log's modification time, if known. */
export function compareProgressions(
  first: TimeProgression,
  second: TimeProgression,
  modified: Micros = NaN,
): Comparison {
  const endsWhenWritten = (progression: TimeProgression): number =>
    Number(Math.abs(progression.last - modified) < 1.6 * DAY);
  const endsInFuture = (progression: TimeProgression): number => Number(progression.last > modified + 2 * DAY);
  const proof =
    first.count - second.count ||
    Math.sign(first.midnights) - Math.sign(second.midnights) ||
    endsWhenWritten(first) - endsWhenWritten(second);
  if (proof !== 0) return { lead: proof, sure: true };
  const lead =
    endsInFuture(second) - endsInFuture(first) ||
    second.largeStepsBack - first.largeStepsBack ||
    second.travel - first.travel;
  return { lead, sure: false };
}
