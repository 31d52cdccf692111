import type { NumberSummary } from '../../../../shared/api/stats-model.ts';
import { NumberCounts, percentileOf, type SortedNumbers } from './number-counts.ts';
import { enlarged } from './value-table.ts';

const PERCENTS = [50, 95, 99];
const GAPS = PERCENTS.length + 1;

// A row of doubles for each group.
const COUNT = 0;
const SUM = 1;
const MIN = 2;
const MAX = 3;
const ROW_LENGTH = 4;

/** The sum, extremes and percentiles of the numbers in each of many groups. Only percentiles can be approximate. */
export class GroupNumbers {
  readonly #slots: number;
  readonly #counts: NumberCounts;
  #rows = new Float64Array(ROW_LENGTH);
  #groupCount = 0;
  #representative: ((group: number, number: number) => number) | null = null;

  constructor(slots: number) {
    this.#slots = slots;
    this.#counts = new NumberCounts(slots);
  }

  get isExact(): boolean {
    return this.#counts.isExact;
  }

  /** The most by which a percentile may be off, as a share of itself. */
  get maxError(): number {
    return this.#counts.maxError;
  }

  /** Returns a function that gives one group's numbers. It is valid until more is added. */
  sorter(): (group: number) => SortedNumbers {
    return this.#counts.sorter(this.#groupCount);
  }

  add(group: number, number: number): void {
    const at = group * ROW_LENGTH;
    if (at >= this.#rows.length) this.#rows = enlarged(this.#rows, 2 * (at + ROW_LENGTH));
    if (group >= this.#groupCount) this.#groupCount = group + 1;
    const rows = this.#rows;
    const isFirst = rows[at + COUNT]!++ === 0;
    rows[at + SUM]! += number;
    if (isFirst || number < rows[at + MIN]!) rows[at + MIN] = number;
    if (isFirst || number > rows[at + MAX]!) rows[at + MAX] = number;
    this.#counts.add(group, this.#representative ? this.#representative(group, number) : number, 1);
  }

  /**
   * Returns an empty instance that finds exact percentiles when given the same numbers again. Only numbers that round
   * to a percentile need to be distinguished; in each gap between those, the first number represents all, which
   * preserves ranks.
   */
  refined(): GroupNumbers {
    const sorted = this.sorter();
    const rough = new Float64Array(this.#groupCount * GAPS).fill(Infinity);
    for (let group = 0; group < this.#groupCount; group++) {
      const numbers = sorted(group);
      for (const [gap, percent] of PERCENTS.entries()) rough[group * GAPS + gap] = percentileOf(numbers, percent);
    }
    const representatives = new Float64Array(rough.length).fill(NaN);
    const finer = new GroupNumbers(this.#slots);
    finer.#representative = (group, number) => {
      const rounded = this.#counts.round(number);
      let at = group * GAPS;
      while (rough[at]! < rounded) at++;
      if (rough[at] === rounded) return number;
      return Number.isNaN(representatives[at]) ? (representatives[at] = number) : representatives[at]!;
    };
    return finer;
  }

  /** Returns a function that summarises one group, or gives null for a group with no numbers. */
  summariser(sorted = this.sorter()): (group: number) => NumberSummary | null {
    return (group) => {
      const [count, sum = 0, min = 0, max = 0] = this.#rows.subarray(group * ROW_LENGTH, (group + 1) * ROW_LENGTH);
      if (!count) return null;
      const numbers = sorted(group);
      const at = (percent: number): number => Math.max(min, Math.min(max, percentileOf(numbers, percent)));
      return { sum, min, max, mean: sum / count, p50: at(50), p95: at(95), p99: at(99) };
    };
  }
}
