// Finds where a log's clock fell back at the end of daylight saving time, from a bounded number of samples.
import type { ClockSample } from './clock.ts';
import { DAY, MINUTE, type Micros } from './micros.ts';
import { denseSamples, type ClockSampler } from './clock-samples.ts';
import { instantsOf, type Zone } from './zone.ts';

/** The wall-clock times from `from` up to `until` occur twice. */
export interface RepeatedHour {
  from: Micros;
  until: Micros;
}

const STRIDE = 28 * DAY;
const LONGEST_SPAN = 10 * 365 * DAY;

/** A smaller step back is just entries written out of order. */
const MIN_STEP_BACK = 2 * MINUTE;

function repeatedHours(zone: Zone, first: Micros, last: Micros): RepeatedHour[] {
  const hours: RepeatedHour[] = [];
  const start = Math.floor(Math.max(first, last - LONGEST_SPAN) / DAY) * DAY - DAY;
  for (let time = start; time < last + DAY; time += STRIDE) {
    const before = zone.offsetAt(time);
    const after = zone.offsetAt(time + STRIDE);
    if (after >= before) continue;
    let low = time;
    let high = time + STRIDE;
    while (high - low > MINUTE) {
      const middle = low + Math.floor((high - low) / 2 / MINUTE) * MINUTE;
      if (zone.offsetAt(middle) === before) low = middle;
      else high = middle;
    }
    if (high + after <= last && high + before > first) hours.push({ from: high + after, until: high + before });
  }
  return hours;
}

/** Binary search for the first offset from which `isPast` holds. */
function boundary(source: ClockSampler, from: number, until: number, isPast: (wallTime: Micros) => boolean): number {
  let low = from;
  let high = until;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const sample = source.firstIn(middle, high);
    if (sample && !isPast(sample.wallTime)) low = sample.offset + 1;
    else high = middle;
  }
  return low;
}

/**
 * Extra samples near both ends of the range. One pass of the repeated hour may have only a few lines, and so fall
 * between two evenly spaced samples.
 */
function samplesNearEnds(source: ClockSampler, from: number, until: number): ClockSample[] {
  const samples: (ClockSample | null)[] = [];
  for (let inset = 64; inset < (until - from) / 2; inset *= 2)
    samples.push(source.firstIn(from + inset, until), source.lastIn(from, until - inset));
  return samples.filter((sample) => sample !== null);
}

/** `endsInSecondPass`: the file's modification time matches its last timestamp, read as in the hour's second pass. */
function findFallBack(source: ClockSampler, hour: RepeatedHour, endsInSecondPass: boolean): ClockSample | null {
  const from = boundary(source, 0, source.size, (wallTime) => wallTime >= hour.from);
  const until = boundary(source, from, source.size, (wallTime) => wallTime >= hour.until);
  const density = { count: 64, distance: (a: Micros, b: Micros) => Math.abs(a - b), close: MIN_STEP_BACK };
  const samples = [...denseSamples(source, from, until, density), ...samplesNearEnds(source, from, until)]
    .filter(({ wallTime }) => wallTime >= hour.from && wallTime < hour.until)
    .toSorted((a, b) => a.offset - b.offset);

  const drops = samples.slice(1).map((sample, index) => samples[index]!.wallTime - sample.wallTime);
  const deepest = Math.max(0, ...drops);
  if (deepest < MIN_STEP_BACK) {
    // A log that begins in the repeated hour and continues past it without a step back began in the second pass.
    const runsPast = source.firstIn(until, source.size) !== null;
    return from === 0 && samples.length > 0 && (runsPast || endsInSecondPass)
      ? { offset: 0, wallTime: hour.from }
      : null;
  }
  const index = drops.indexOf(deepest);
  const left = samples[index]!;
  const right = samples[index + 1]!;
  const offset = boundary(source, left.offset, right.offset, (wallTime) => wallTime < left.wallTime - deepest / 2);
  return { offset, wallTime: hour.from };
}

export function findDstFallBacks(source: ClockSampler, zone: Zone, modified: Micros): ClockSample[] {
  const first = source.firstIn(0, source.size);
  const last = source.lastIn(0, source.size);
  if (!first || !last) return [];
  return repeatedHours(zone, Math.min(first.wallTime, last.wallTime), Math.max(first.wallTime, last.wallTime)).flatMap(
    (hour) => {
      const endsInSecondPass = Math.abs(modified - instantsOf(zone, last.wallTime)[1]) < MIN_STEP_BACK;
      return findFallBack(source, hour, endsInSecondPass) ?? [];
    },
  );
}
