// What is kept of the entries of one run that have the same shape or pattern.
import type { LevelCode } from '../../../../../shared/entry/level.ts';
import type { Micros } from '../../../../../shared/time/micros.ts';
import { samplingKey } from '../../patterns/sampling-key.ts';

export interface SampledEntry {
  /** Its sampling key. */
  key: number;
  part: number;
  offset: number;
  end: number;
}

export interface Occurrences {
  count: number;
  /** The earliest and latest time; infinite if no entry has one. */
  first: Micros;
  last: Micros;
  /** The first entry. */
  example: SampledEntry | null;
  /** A bottom-k sample: all the entries whose sampling keys are at most `threshold`. */
  sample: SampledEntry[];
  threshold: number;
}

/** What one task found of a shape. Positions are pairs of an entry's offset and end. */
export interface CountedShape extends Pick<Occurrences, 'count' | 'first' | 'last'> {
  example: [offset: number, end: number];
  sample: Float64Array;
}

export const noOccurrences = (): Occurrences => ({
  count: 0,
  first: Infinity,
  last: -Infinity,
  example: null,
  sample: [],
  threshold: 1,
});

/** A level's code is one digit. */
export const keyOf = (shape: string, level: LevelCode): string => `${level}${shape}`;
export const shapeOfKey = (key: string): string => key.slice(1);
export const levelOfKey = (key: string): LevelCode => Number(key[0]);

export const byPosition = (a: SampledEntry, b: SampledEntry): number => a.part - b.part || a.offset - b.offset;

export function addOccurrences(sum: Occurrences, more: Occurrences): Occurrences {
  sum.count += more.count;
  sum.first = Math.min(sum.first, more.first);
  sum.last = Math.max(sum.last, more.last);
  if (more.example && (!sum.example || byPosition(more.example, sum.example) < 0)) sum.example = more.example;
  sum.threshold = Math.min(sum.threshold, more.threshold);
  for (const entry of more.sample) if (entry.key <= sum.threshold) sum.sample.push(entry);
  return sum;
}

/** Leaves at most `capacity` entries in the sample. It is valid again after additions only once it is trimmed. */
export function trimSample(occurrences: Occurrences, capacity: number): void {
  const { sample } = occurrences;
  if (sample.length > capacity) {
    const lowestKeys = Float64Array.from(sample.map(({ key }) => key)).sort();
    occurrences.threshold = Math.min(occurrences.threshold, lowestKeys[capacity - 1]!);
  }
  occurrences.sample = sample.filter(({ key }) => key <= occurrences.threshold);
}

/** Tasks must be added in order. Many were handed out before the threshold fell, so most of their sample is dropped. */
export function addCounted(sum: Occurrences, counted: CountedShape, part: number, capacity: number): Occurrences {
  const { count, first, last, example, sample } = counted;
  sum.count += count;
  sum.first = Math.min(sum.first, first);
  sum.last = Math.max(sum.last, last);
  sum.example ??= { key: 0, part, offset: example[0], end: example[1] };
  for (let at = 0; at < sample.length; at += 2) {
    const key = samplingKey(part, sample[at]!);
    if (key > sum.threshold) continue;
    if (sum.sample.push({ key, part, offset: sample[at]!, end: sample[at + 1]! }) > 2 * capacity)
      trimSample(sum, capacity);
  }
  return sum;
}
