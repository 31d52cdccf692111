// What is kept of the entries of one run that have the same shape or pattern.
import type { LevelCode } from '../../../../../shared/entry/level.ts';
import type { Micros } from '../../../../../shared/time/micros.ts';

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

export const noOccurrences = (threshold = 1): Occurrences => ({
  count: 0,
  first: Infinity,
  last: -Infinity,
  example: null,
  sample: [],
  threshold,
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
