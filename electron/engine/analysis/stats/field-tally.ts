import { plainInteger } from '../../../../shared/format/parse/core/field-values.ts';
import { binEdges } from '../../../../shared/stats/bin-edges.ts';
import {
  MAX_TOP_VALUES,
  type Distribution,
  type FieldCounts,
  type ValueCount,
} from '../../../../shared/api/stats-model.ts';
import { NumberCounts, percentileOf, type SortedNumbers } from './number-counts.ts';
import { NumberReader } from './number-reader.ts';
import { ValueCounter } from './value-counter.ts';
import { ValueTable, textAt, valueAt, type CountedValues } from './value-table.ts';

const CAPACITY = { values: 2 ** 17, bytes: 4 * 1024 * 1024 };
const NUMBER_SLOTS = 2 ** 18;
const MAX_VALUE_LENGTH = 500;
/** A field has a distribution when at least this share of its values are numbers. */
const NUMERIC_SHARE = 0.9;

/** One field's values in some entries. */
export interface Column {
  entries: number;
  values: CountedValues;
}

const LETTER_P = 80;

function forEachNumber(
  values: CountedValues,
  reader: NumberReader,
  visit: (number: number, count: number) => void,
): void {
  const { bytes, starts, counts } = values;
  for (let index = 0; index < values.size; index++) {
    const start = starts[index]!;
    const end = starts[index + 1]!;
    // A duration in ISO 8601 starts with a P.
    const mayBeNumber = end > start && end - start < 32 && (bytes[start]! <= 57 || bytes[start] === LETTER_P);
    if (!mayBeNumber) continue;
    const integer = plainInteger(bytes, start, end);
    const number = reader.read(integer >= 0 ? integer : textAt(values, index));
    if (!Number.isNaN(number)) visit(number, counts[index]!);
  }
}

class NumberTotals {
  count = 0;
  sum = 0;
  min = Infinity;
  max = -Infinity;

  add(number: number, count: number): void {
    this.count += count;
    this.sum += number * count;
    this.min = Math.min(this.min, number);
    this.max = Math.max(this.max, number);
  }
}

/** `added` is in rising order. */
function withAdded({ numbers, counts }: SortedNumbers, added: [number: number, count: number][]): SortedNumbers {
  const length = numbers.length + added.length;
  const merged = { numbers: new Float64Array(length), counts: new Float64Array(length) };
  for (let to = 0, own = 0; to < length; to++) {
    const next = added[to - own];
    const isOwn = !next || numbers[own]! <= next[0];
    merged.numbers[to] = isOwn ? numbers[own]! : next[0];
    merged.counts[to] = isOwn ? counts[own++]! : next[1];
  }
  return merged;
}

/** The counts of one field of a view, in bounded memory. */
export class FieldTally {
  readonly name: string;
  /** For each source: the entries that start before this offset have been added. */
  readonly reached: number[] = [];
  /** For each source: the trailing entries, which may still change and so are added only in `describe`. */
  readonly ends: (Column | undefined)[] = [];

  readonly #counter = new ValueCounter(CAPACITY);
  readonly #numbers = new NumberCounts(NUMBER_SLOTS);
  readonly #totals = new NumberTotals();
  readonly #reader: NumberReader;
  #entries = 0;

  constructor(name: string) {
    this.name = name;
    this.#reader = new NumberReader(name);
  }

  add({ entries, values }: Column): void {
    this.#entries += entries;
    this.#counter.add(values);
    forEachNumber(values, this.#reader, (number, count) => {
      this.#numbers.add(0, number, count);
      this.#totals.add(number, count);
    });
  }

  describe(): FieldCounts {
    const { table, floor } = this.#counter;
    let { total: counted, distinct } = this.#counter;
    let entries = this.#entries;
    const candidates = new ValueTable();
    for (const end of this.ends) {
      entries += end?.entries ?? 0;
      for (let index = 0; end && index < end.values.size; index++) candidates.addFrom(end.values, index);
    }
    const ends = candidates.copy();
    for (const index of table.top(MAX_TOP_VALUES)) candidates.addFrom(table, index, 0);
    for (let index = 0; index < candidates.size; index++) {
      const own = table.indexOf(candidates, index);
      counted += candidates.counts[index]!;
      if (own < 0) distinct++;
      else candidates.addFrom(table, own);
    }
    const top = Array.from(candidates.top(MAX_TOP_VALUES), (index): ValueCount => {
      const own = table.indexOf(candidates, index);
      const value = valueAt(candidates, index);
      const cut = typeof value === 'string' && value.length > MAX_VALUE_LENGTH;
      return {
        value: cut ? value.slice(0, MAX_VALUE_LENGTH) : value,
        cut,
        count: candidates.counts[index]!,
        doubt: own < 0 ? floor : this.#counter.errorOf(own),
      };
    });
    return { name: this.name, entries, counted, distinct, floor, top, distribution: this.#distribution(ends, counted) };
  }

  #distribution(ends: CountedValues, counted: number): Distribution | null {
    const totals = Object.assign(new NumberTotals(), this.#totals);
    const added: [number, number][] = [];
    forEachNumber(ends, this.#reader, (number, count) => {
      totals.add(number, count);
      added.push([number, count]);
    });
    const { count, sum, min, max } = totals;
    if (count === 0 || count < NUMERIC_SHARE * counted || !Number.isFinite(sum + (max - min))) return null;
    if (this.#reader.isMixed) return null;

    const sorted = withAdded(
      this.#numbers.sorter(1)(0),
      added.sort((a, b) => a[0] - b[0]),
    );
    const at = (percent: number): number => Math.max(min, Math.min(max, percentileOf(sorted, percent)));
    const p50 = at(50);
    const p95 = at(95);
    const p99 = at(99);
    const edges = binEdges({ min, max, p50, areIntegers: sorted.numbers.every(Number.isInteger) });
    const bins = edges.slice(1).map(() => 0);
    for (let index = 0, bin = 0; index < sorted.numbers.length; index++) {
      while (bin + 1 < bins.length && sorted.numbers[index]! >= edges[bin + 1]!) bin++;
      bins[bin]! += sorted.counts[index]!;
    }
    const unit = this.#reader.unit?.symbol;
    return {
      sum,
      min,
      max,
      mean: sum / count,
      p50,
      p95,
      p99,
      edges,
      bins,
      exact: this.#numbers.isExact,
      ...(unit && { unit }),
    };
  }
}
