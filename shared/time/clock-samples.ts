// Samples a log's wall-clock times with a bounded number of reads.
import type { ClockSample } from './clock.ts';
import type { Micros } from './micros.ts';

/** Reads a source's timestamps as they are written, ignoring their zone. */
export interface ClockSampler {
  size: number;
  /** The first and the last timestamped entry that starts in `[from, until)`, as far as a short read finds one. */
  firstIn(from: number, until: number): ClockSample | null;
  lastIn(from: number, until: number): ClockSample | null;
}

export interface Density {
  /** How many samples are spread evenly at first. */
  count: number;
  /** How far apart in time two samples are. */
  distance(left: Micros, right: Micros): Micros;
  /** Sampling continues until neighbours are no further apart than this, or have no timestamped entry between them. */
  close: Micros;
}

const MAX_READS = 2000;
/**
 * A whole year or day may lie between two samples that seem close. Their gap is then probably larger than the others,
 * so up to this many reads go to unusually large gaps.
 */
const MAX_SPOT_CHECKS = 120;
/** When the time changes a lot within this few bytes, every entry there is checked. */
const SPARSE_BYTES = 2048;

function spreadSamples(source: ClockSampler, from: number, until: number, count: number): ClockSample[] {
  const samples: ClockSample[] = [];
  const step = Math.max(1, Math.ceil((until - from) / count));
  for (let start = from; start < until; start += step) {
    const sample = source.firstIn(start, Math.min(until, start + step));
    if (sample) samples.push(sample);
  }
  const last = source.lastIn(from, until);
  return last && last.offset > (samples.at(-1)?.offset ?? -1) ? [...samples, last] : samples;
}

/** Samples of `[from, until)` in order, including its first and last entry, and densest where the time changes most. */
export function denseSamples(source: ClockSampler, from: number, until: number, density: Density): ClockSample[] {
  const samples = spreadSamples(source, from, until, density.count);
  const gapOf = (left: ClockSample, right: ClockSample): { left: ClockSample; right: ClockSample; width: Micros } => ({
    left,
    right,
    width: density.distance(left.wallTime, right.wallTime),
  });
  // The widest is last.
  const gaps = samples.slice(1).map((right, index) => gapOf(samples[index]!, right));
  gaps.sort((a, b) => a.width - b.width);
  const usual = 1.5 * (gaps[gaps.length >> 1]?.width ?? 0);
  const notable = density.close / 16;

  let spotChecks = MAX_SPOT_CHECKS;
  for (let reads = 0; reads < MAX_READS && gaps.length > 0; reads++) {
    const { left, right, width } = gaps.pop()!;
    if (width <= density.close && (width <= usual || spotChecks-- <= 0)) break;
    const middle = Math.ceil((left.offset + right.offset) / 2);
    const between = source.firstIn(middle, right.offset) ?? source.lastIn(left.offset + 1, middle);
    if (!between) continue;
    samples.push(between);
    const isSparse = width >= notable && right.offset - left.offset < SPARSE_BYTES;
    for (const gap of [gapOf(left, between), gapOf(between, right)]) {
      if (isSparse) gap.width = Math.max(gap.width, notable);
      gaps.splice(gaps.findLastIndex((other) => other.width <= gap.width) + 1, 0, gap);
    }
  }
  return samples.toSorted((a, b) => a.offset - b.offset);
}
