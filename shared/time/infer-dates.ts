// Infers the year or date of timestamps that lack one, from a bounded number of samples.
import { midnightOf, startOfDay, yearOf } from './calendar.ts';
import type { ClockSample } from './clock.ts';
import { DAY, HOUR, MINUTE, type Micros } from './micros.ts';
import { NOMINAL_YEAR, midnightAfter, midnightIn, yearAfter } from './missing-units.ts';
import { denseSamples, type ClockSampler } from './clock-samples.ts';

const JUMP = 20 * DAY;
const LEAP_DAY = midnightOf(NOMINAL_YEAR, 2, 29);

function dateOf(wallTime: Micros): [month: number, day: number] {
  const date = new Date(Math.floor(wallTime / 1000));
  return [date.getUTCMonth() + 1, date.getUTCDate()];
}

/** A date that the year lacks (29 February) counts as the day before. */
export function inYear(wallTime: Micros, year: number): Micros {
  const midnight = midnightIn(year, ...dateOf(wallTime));
  return Number.isNaN(midnight) ? inYear(wallTime - DAY, year) : midnight + wallTime - startOfDay(wallTime);
}

/** The distance forward from one time to the other, modulo `period`. */
const forward = (from: Micros, to: Micros, period: Micros): Micros => (((to - from) % period) + period) % period;
const yearForward = (from: Micros, to: Micros): Micros =>
  forward(inYear(from, NOMINAL_YEAR), inYear(to, NOMINAL_YEAR), 366 * DAY);
const yearDistance = (a: Micros, b: Micros): Micros => Math.min(yearForward(a, b), yearForward(b, a));

/** A clock that has not been set shows the first hours of 1970, in its zone. */
const isBootDate = (wallTime: Micros): boolean => ['12,31', '1,1', '1,2'].includes(dateOf(wallTime).join());

/**
 * Removes outliers: runs of samples that jump away from the log's time, after which the log continues where it was.
 * `resumes` decides whether it does continue; for a run at the end of the log, its `after` is undefined.
 */
function withoutOutliers(
  samples: readonly ClockSample[],
  jumps: (from: Micros, to: Micros) => boolean,
  resumes: (before: Micros, outlier: Micros, after: Micros | undefined) => boolean,
): ClockSample[] {
  const kept = samples.slice(0, 1);
  for (let index = 1; index < samples.length; index++) {
    const before = kept.at(-1)!.wallTime;
    const first = samples[index]!.wallTime;
    if (jumps(before, first)) {
      let end = index + 1;
      while (end < samples.length && !jumps(first, samples[end]!.wallTime)) end++;
      if (resumes(before, first, samples[end]?.wallTime)) index = end;
    }
    if (index < samples.length) kept.push(samples[index]!);
  }
  return kept;
}

/** Assigns each sample its year, starting with `firstYear`. */
function withYears(samples: readonly ClockSample[], firstYear: number): ClockSample[] {
  let known = inYear(samples[0]!.wallTime, firstYear);
  return samples.map(({ offset, wallTime }) => {
    known = inYear(wallTime, yearAfter(known, ...dateOf(wallTime)));
    return { offset, wallTime: known };
  });
}

const isLeapDay = (wallTime: Micros): boolean => dateOf(wallTime).join() === '2,29';

/**
 * Assigns the latest years that keep the last sample from being after `modified`, and in which any 29 February exists.
 */
function withLatestYears(samples: readonly ClockSample[], modified: Micros): ClockSample[] {
  const trial = withYears(samples, yearOf(modified));
  let year = 2 * yearOf(modified) + 1 - yearOf(trial.at(-1)!.wallTime);
  // The slack allows for any zone, and for a writer whose clock is somewhat ahead.
  while (withYears(samples, year).at(-1)!.wallTime > modified + 2 * DAY) year--;
  const keepsLeapDays = (dateReferences: ClockSample[]): boolean =>
    dateReferences.every((reference, index) => isLeapDay(reference.wallTime) === isLeapDay(samples[index]!.wallTime));
  const candidates = [0, 1, 2, 3].map((back) => withYears(samples, year - back));
  return candidates.find(keepsLeapDays) ?? candidates[0]!;
}

/**
 * Repeats the last reference at the end of the source. `Clock` keeps a line from running far ahead of the next
 * reference; lines appended later lie beyond this one, and so have no such limit.
 */
const withFinalReference = (dateReferences: ClockSample[], size: number): ClockSample[] => [
  ...dateReferences,
  { offset: size, wallTime: dateReferences.at(-1)!.wallTime },
];

/** Fewer steps back may be gaps of nearly a whole year or day. */
const MIN_STEPS_BACK = 3;

/** Whether the samples only ever step back, by at most `maxStep`. `ahead` is the distance modulo a year or a day. */
function runsBackward(
  samples: readonly ClockSample[],
  ahead: (from: Micros, to: Micros) => Micros,
  maxStep: Micros,
): boolean {
  const steps = samples.slice(1).map(({ wallTime }, index) => ahead(wallTime, samples[index]!.wallTime));
  return steps.every((step) => step <= maxStep) && steps.filter((step) => step > 0).length >= MIN_STEPS_BACK;
}

/**
 * Date references for a log that runs newest first. `place` moves a wall-clock time to the latest year or date that does
 * not put it after a limit. The entry at which the year or date turns back becomes a reference itself.
 */
function referencesNewestFirst(
  source: ClockSampler,
  latest: Micros,
  place: (wallTime: Micros, limit: Micros) => Micros,
): ClockSample[] {
  const distance = (left: Micros, right: Micros): Micros => (right > left ? Infinity : 0);
  let known = latest;
  const references = denseSamples(source, 0, source.size, { count: 256, distance, close: 0 }).map(
    ({ offset, wallTime }) => {
      known = place(wallTime, known);
      return { offset, wallTime: known };
    },
  );
  return withFinalReference(references, source.size);
}

function inLatestYear(wallTime: Micros, limit: Micros): Micros {
  const time = inYear(wallTime, yearOf(limit));
  return time > limit + DAY ? inYear(wallTime, yearOf(limit) - 1) : time;
}

/** Date references for timestamps without a year. `firstYear` is the first entry's year, if the user gave it. */
export function inferYears(source: ClockSampler, firstYear: number | null, modified: Micros): ClockSample[] {
  const skipsLeapDay = (left: Micros, right: Micros): boolean => left < LEAP_DAY && right >= LEAP_DAY + DAY;
  const distance = (left: Micros, right: Micros): Micros =>
    skipsLeapDay(left, right) ? Infinity : yearDistance(left, right);
  const all = denseSamples(source, 0, source.size, { count: 24, distance, close: JUMP });
  if (all.length === 0) return [{ offset: 0, wallTime: firstYear === null ? modified : inYear(modified, firstYear) }];
  const turnsYear = all.some(({ wallTime }, index) => wallTime > (all[index - 1]?.wallTime ?? Infinity));
  if (turnsYear && runsBackward(all, yearForward, (366 * DAY) / 4))
    return referencesNewestFirst(
      source,
      firstYear === null ? modified + DAY : inYear(all[0]!.wallTime, firstYear),
      inLatestYear,
    );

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
export function inferDates(source: ClockSampler, modified: Micros): ClockSample[] {
  const distance = (a: Micros, b: Micros): Micros => Math.min(forward(a, b, DAY), forward(b, a, DAY));
  const all = denseSamples(source, 0, source.size, { count: 256, distance, close: HOUR });
  if (all.length === 0) return [{ offset: 0, wallTime: modified }];
  // A longer step back is also how a quiet log looks that is written a little earlier each day.
  if (runsBackward(all, (from, to) => forward(from, to, DAY), HOUR))
    return referencesNewestFirst(
      source,
      modified,
      (wallTime, limit) => limit + HOUR - forward(wallTime, limit + HOUR, DAY),
    );

  const samples = withoutOutliers(
    all,
    (from, to) => distance(from, to) > HOUR,
    (before, _, after) => after !== undefined && distance(before, after) < MINUTE,
  );
  let known = samples[0]!.wallTime;
  const dateReferences = samples.map(({ offset, wallTime }) => {
    const timeOfDay = wallTime - startOfDay(wallTime);
    known = midnightAfter(known, timeOfDay) + timeOfDay;
    return { offset, wallTime: known };
  });
  const shift = startOfDay(modified + HOUR - known);
  const dated = dateReferences.map(({ offset, wallTime }) => ({ offset, wallTime: wallTime + shift }));
  return withFinalReference(dated, source.size);
}
