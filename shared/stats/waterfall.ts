// Lays out the entries of one request or trace in time.
import type { FieldValue } from '../entry/entry.ts';
import { FieldUnits, plainNumberOf, wordsOfName } from '../query/units.ts';
import { MILLISECOND, type Micros } from '../time/micros.ts';

/** A waterfall of more entries is not of one request, and could not be read. */
export const MAX_WATERFALL_ENTRIES = 2000;

export interface TimedEntry {
  time: Micros;
  fields: Iterable<readonly [string, FieldValue]>;
}

export interface WaterfallStep<Entry> {
  entry: Entry;
  /** From the start of the waterfall to the entry. */
  at: Micros;
  /** Since the entry before, in any source; 0 for the first. */
  gap: Micros;
  /** How long the entry says that its work took. Work is logged when it ends, so it began this long before `at`. */
  duration: Micros | null;
}

export interface Waterfall<Entry> {
  /** From the earliest start of any work to the last entry. */
  length: Micros;
  steps: WaterfallStep<Entry>[];
}

/** Names of time that was spent, as opposed to a limit or an age. */
const SPENT = /^(?:duration|dur|elapsed|took|latency|rtt|time)$/;
const NOT_SPENT = /^(?:timeout|max|min|limit|threshold|avg|start|end|unix|epoch)$/;
const MAX_DURATION_MILLISECONDS = 7 * 86_400_000;

/** The first duration among the fields. A number whose unit neither it nor its name gives is not guessed at. */
function durationIn(fields: TimedEntry['fields']): Micros | null {
  for (const [name, value] of fields) {
    const words = wordsOfName(name);
    if (!words.some((word) => SPENT.test(word)) || words.some((word) => NOT_SPENT.test(word))) continue;
    const units = new FieldUnits(name);
    const quantity = units.quantityIn(value);
    const scale = units.named?.dimension === 'duration' ? units.named.scale : NaN;
    const milliseconds = quantity?.dimension === 'duration' ? quantity.amount : plainNumberOf(value) * scale;
    if (milliseconds >= 0 && milliseconds <= MAX_DURATION_MILLISECONDS) return Math.round(milliseconds * MILLISECOND);
  }
  return null;
}

export function layOutWaterfall<Entry extends TimedEntry>(entries: readonly Entry[]): Waterfall<Entry> {
  const sorted = entries.toSorted((a, b) => a.time - b.time);
  const durations = sorted.map(({ fields }) => durationIn(fields));
  const start = Math.min(...sorted.map(({ time }, index) => time - (durations[index] ?? 0)));
  const steps = sorted.map((entry, index) => ({
    entry,
    at: entry.time - start,
    gap: entry.time - (sorted[index - 1] ?? entry).time,
    duration: durations[index] ?? null,
  }));
  return { length: steps.at(-1)?.at ?? 0, steps };
}
