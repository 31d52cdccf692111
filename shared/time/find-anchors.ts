// Infers the year or date of timestamps that lack one, from a bounded number of samples.
import { midnightOf, startOfDay, yearOf } from './calendar.ts';
import type { Anchor } from './clock.ts';
import { DAY, HOUR, MINUTE, type Micros } from './micros.ts';
import { NOMINAL_YEAR, midnightAfter, midnightIn, yearAfter } from './missing-units.ts';
import { denseSamples, type WallSamples } from './wall-samples.ts';

const JUMP = 20 * DAY;
const LEAP_DAY = midnightOf(NOMINAL_YEAR, 2, 29);

function dateOf(wall: Micros): [month: number, day: number] {
  const date = new Date(Math.floor(wall / 1000));
  return [date.getUTCMonth() + 1, date.getUTCDate()];
}

/** A date that the year lacks (29 February) counts as the day before. */
function inYear(wall: Micros, year: number): Micros {
  const midnight = midnightIn(year, ...dateOf(wall));
  return Number.isNaN(midnight) ? inYear(wall - DAY, year) : midnight + wall - startOfDay(wall);
}

/** The distance forward from one time to the other, modulo `period`. */
const forward = (from: Micros, to: Micros, period: Micros): Micros => (((to - from) % period) + period) % period;
const yearForward = (from: Micros, to: Micros): Micros =>
  forward(inYear(from, NOMINAL_YEAR), inYear(to, NOMINAL_YEAR), 366 * DAY);
const yearDistance = (a: Micros, b: Micros): Micros => Math.min(yearForward(a, b), yearForward(b, a));

/** A clock that has not been set shows the first hours of 1970, in its zone. */
const isBootDate = (wall: Micros): boolean => ['12,31', '1,1', '1,2'].includes(dateOf(wall).join());

/**
 * Removes outliers: runs of samples that jump away from the log's time, after which the log continues where it was.
 * `resumes` decides whether it does continue; for a run at the end of the log, its `after` is undefined.
 */
function withoutOutliers(
  samples: readonly Anchor[],
  jumps: (from: Micros, to: Micros) => boolean,
  resumes: (before: Micros, outlier: Micros, after: Micros | undefined) => boolean,
): Anchor[] {
  const kept = samples.slice(0, 1);
  for (let index = 1; index < samples.length; index++) {
    const before = kept.at(-1)!.wall;
    const first = samples[index]!.wall;
    if (jumps(before, first)) {
      let end = index + 1;
      while (end < samples.length && !jumps(first, samples[end]!.wall)) end++;
      if (resumes(before, first, samples[end]?.wall)) index = end;
    }
    if (index < samples.length) kept.push(samples[index]!);
  }
  return kept;
}

/** Assigns each sample its year, starting with `firstYear`. */
function withYears(samples: readonly Anchor[], firstYear: number): Anchor[] {
  let known = inYear(samples[0]!.wall, firstYear);
  return samples.map(({ offset, wall }) => {
    known = inYear(wall, yearAfter(known, ...dateOf(wall)));
    return { offset, wall: known };
  });
}

const isLeapDay = (wall: Micros): boolean => dateOf(wall).join() === '2,29';

/**
 * Assigns the latest years that keep the last sample from being after `modified`, and in which any 29 February exists.
 */
function withLatestYears(samples: readonly Anchor[], modified: Micros): Anchor[] {
  const trial = withYears(samples, yearOf(modified));
  let year = 2 * yearOf(modified) + 1 - yearOf(trial.at(-1)!.wall);
  // The slack allows for any zone, and for a writer whose clock is somewhat ahead.
  while (withYears(samples, year).at(-1)!.wall > modified + 2 * DAY) year--;
  const keepsLeapDays = (anchors: Anchor[]): boolean =>
    anchors.every((reference, index) => isLeapDay(reference.wall) === isLeapDay(samples[index]!.wall));
  const candidates = [0, 1, 2, 3].map((back) => withYears(samples, year - back));
  return candidates.find(keepsLeapDays) ?? candidates[0]!;
}

/**
 * Repeats the last reference at the end of the source. `Clock` keeps a line from running far ahead of the next
 * reference; lines appended later lie beyond this one, and so have no such limit.
 */
const withFinalReference = (anchors: Anchor[], size: number): Anchor[] => [
  ...anchors,
  { offset: size, wall: anchors.at(-1)!.wall },
];

/** Date references for timestamps without a year. `firstYear` is the first entry's year, if the user gave it. */
export function anchorYears(source: WallSamples, firstYear: number | null, modified: Micros): Anchor[] {
  const skipsLeapDay = (left: Micros, right: Micros): boolean => left < LEAP_DAY && right >= LEAP_DAY + DAY;
  const distance = (left: Micros, right: Micros): Micros =>
    skipsLeapDay(left, right) ? Infinity : yearDistance(left, right);
  const all = denseSamples(source, 0, source.size, { count: 24, distance, close: JUMP });
  if (all.length === 0) return [{ offset: 0, wall: firstYear === null ? modified : inYear(modified, firstYear) }];

  const samples = withoutOutliers(
    all,
    (from, to) => yearDistance(from, to) > JUMP,
    (before, outlier, after) => {
      if (!isBootDate(outlier)) return after !== undefined && yearDistance(before, after) < 2 * DAY;
      if (after !== undefined)
        return yearForward(before - DAY, after) < Math.min(60 * DAY, yearForward(before, outlier));
      return yearForward(before - 2 * DAY, modified) < Math.min(60 * DAY, yearForward(before, outlier));
    },
  );
  return withFinalReference(
    firstYear === null ? withLatestYears(samples, modified) : withYears(samples, firstYear),
    source.size,
  );
}

/**
 * Date references for timestamps with only a time of day. The last entry gets the latest date that does not put it
 * after `modified`, a wall-clock time.
 */
export function anchorDates(source: WallSamples, modified: Micros): Anchor[] {
  const distance = (a: Micros, b: Micros): Micros => Math.min(forward(a, b, DAY), forward(b, a, DAY));
  const all = denseSamples(source, 0, source.size, { count: 256, distance, close: HOUR });
  if (all.length === 0) return [{ offset: 0, wall: modified }];

  const samples = withoutOutliers(
    all,
    (from, to) => distance(from, to) > HOUR,
    (before, _, after) => after !== undefined && distance(before, after) < MINUTE,
  );
  let known = samples[0]!.wall;
  const anchors = samples.map(({ offset, wall }) => {
    const timeOfDay = wall - startOfDay(wall);
    known = midnightAfter(known, timeOfDay) + timeOfDay;
    return { offset, wall: known };
  });
  const shift = startOfDay(modified + HOUR - known);
  const dated = anchors.map(({ offset, wall }) => ({ offset, wall: wall + shift }));
  return withFinalReference(dated, source.size);
}
