// Picks the values of one field that stand out, so that ids and measurements do not crowd the list.
import { byText } from '../../../../shared/patterns/cluster-shapes.ts';
import { NumberReader } from '../stats/number-reader.ts';
import { testChange, withTraffic, type Baseline, type Counts, type TestResult } from './evidence.ts';

/** Its counts may be estimates from a sample. */
export interface ValueCounts extends Counts {
  value: string;
  /** The entries actually sampled, on each side. */
  seen: Counts;
}

export interface Standout extends TestResult {
  value: string;
  /** The baseline that the field's values are compared with. */
  baseline: Baseline;
}

const MIN_SEEN = 3;
/** A low threshold, since the exact count that follows decides. */
const MIN_EVIDENCE = 10;
const MAX_OF_A_FIELD = 3;
/** When more values than this change together, a value must account for a minimum share of their total change. */
const MANY_VALUES = 5;
const MIN_SHARE_OF_CHANGE = 0.15;
/** A field with this many values, most of them new in the range, is treated as an id. */
const MIN_IDS = 20;
/**
 * An id stands out when it has this many times the entries of the third busiest id outside the range. The top two may
 * be placeholders such as `-`.
 */
const BUSIER = 3;
const BUSY_RANK = 3;

/** The entries that a value needs inside the range if the field holds ids; else 0. */
function thresholdForIds(values: readonly ValueCounts[]): number {
  const outside = values.filter(({ seen }) => seen.outside > 0);
  const inside = values.filter(({ seen }) => seen.inside > 0);
  const fresh = inside.filter(({ seen }) => seen.outside === 0);
  if (outside.length < MIN_IDS || 2 * fresh.length <= inside.length) return 0;
  const sizes = Float64Array.from(outside, (value) => value.outside).sort();
  return BUSIER * sizes.at(-BUSY_RANK)!;
}

function strongestOf(changed: Standout[]): Standout[] {
  const excess = changed.reduce((sum, standout) => sum + standout.excess, 0);
  return changed
    .filter((standout) => changed.length <= MANY_VALUES || standout.excess >= MIN_SHARE_OF_CHANGE * excess)
    .filter(({ evidence }) => evidence >= MIN_EVIDENCE)
    .sort((a, b) => b.evidence - a.evidence || byText(a.value, b.value))
    .slice(0, MAX_OF_A_FIELD);
}

/** Scales the evidence down to the number of entries actually sampled. */
export function testSample(counts: ValueCounts, baseline: Baseline): Standout | null {
  const result = testChange(counts, baseline);
  if (!result) return null;
  const side = result.isRise ? 'inside' : 'outside';
  if (counts.seen[side] < MIN_SEEN) return null;
  return { ...result, evidence: (result.evidence * counts.seen[side]) / counts[side], value: counts.value, baseline };
}

export function standoutsAmong(values: readonly ValueCounts[], general: Baseline): Standout[] {
  const baseline = withTraffic(general, values);
  const threshold = thresholdForIds(values);
  const changed = values
    .filter(({ inside }) => inside >= threshold)
    .flatMap((value) => testSample(value, baseline) ?? []);
  return [true, false].flatMap((isRise) => strongestOf(changed.filter((standout) => standout.isRise === isRise)));
}

/** Only a unit or the name distinguishes a measurement from a serial number, which also exceeds all earlier values. */
const MEASURE = /time|dur|laten|took|elapsed|delay|lag|wait|queue|depth|size|bytes|len|(?:_|\b)[mun]?s$|[a-z]Ms$/i;
const MIN_MEASURES = 20;
/** Larger numbers are assumed to be epoch timestamps. */
const MAX_MEASURE = 1e9;
const MIN_QUANTITY_SHARE = 0.9;
const USUAL_SHARE = 0.99;

/**
 * For a measurement field: the counts of values above the 99th percentile outside the range. `value` is that threshold.
 */
export function unusuallyHigh(field: string, values: readonly ValueCounts[]): ValueCounts | null {
  const reader = new NumberReader(field);
  const measures = values.map((counts) => ({ ...counts, number: reader.read(counts.value) }));
  const numbers = measures.filter(({ number }) => number >= 0 && (number < MAX_MEASURE || reader.unit !== null));
  // Some hexadecimal ids read as quantities too, as `12d` does.
  const hasUnits = reader.unit !== null && numbers.length >= MIN_QUANTITY_SHARE * values.length;
  if (reader.isMixed || !(hasUnits || MEASURE.test(field) || reader.units.named)) return null;
  numbers.sort((a, b) => a.number - b.number);
  if (numbers.filter(({ outside }) => outside > 0).length < MIN_MEASURES) return null;
  let rest = USUAL_SHARE * numbers.reduce((sum, { outside }) => sum + outside, 0);
  const limit = numbers.findIndex(({ outside }) => (rest -= outside) <= 0);
  const threshold = numbers[limit]!.number;
  const high = {
    value: `${threshold}${reader.unit?.symbol ?? ''}`,
    inside: 0,
    outside: 0,
    seen: { inside: 0, outside: 0 },
  };
  for (const number of numbers.filter((each) => each.number > threshold)) {
    for (const side of ['inside', 'outside'] as const) {
      high[side] += number[side];
      high.seen[side] += number.seen[side];
    }
  }
  return high;
}
