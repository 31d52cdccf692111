/** The bits of a double's fraction that are kept, step by step. Below 0, bits of the exponent go too. */
const PRECISIONS = [52, 16, 12, 9, 7, 5, 3, 0, -3, -6, -11];
const INITIAL_SLOTS = 256;
const MAX_LOAD = 0.7;

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);
const HIGH = new Uint8Array(Uint16Array.of(1).buffer)[0]!;

/** One group's distinct numbers in rising order, and how often each occurs. */
export interface SortedNumbers {
  numbers: Float64Array;
  counts: Float64Array;
}

/** The nearest-rank percentile: the least number that at least this share of all are at or below. */
export function percentileOf({ numbers, counts }: SortedNumbers, percent: number): number {
  let left = Math.ceil((percent * counts.reduce((sum, count) => sum + count, 0)) / 100);
  return numbers[counts.findIndex((count) => (left -= count) <= 0)] ?? NaN;
}

/**
 * Counts numbers in groups, in bounded memory. It is exact while the distinct pairs of group and number fit. Then it
 * rounds the numbers toward zero, more and more coarsely, which keeps their order and bounds the relative error.
 */
export class NumberCounts {
  readonly #maxSlots: number;
  /** An index into `PRECISIONS`. */
  #step = 0;
  #size = 0;
  // Open addressing; a slot is free while its count is 0.
  #groups = new Int32Array(INITIAL_SLOTS);
  #numbers = new Float64Array(INITIAL_SLOTS);
  #counts = new Float64Array(INITIAL_SLOTS);

  constructor(maxSlots: number) {
    this.#maxSlots = maxSlots;
  }

  get isExact(): boolean {
    return this.#step === 0;
  }

  /** The most by which a number has been rounded, as a share of itself. */
  get maxError(): number {
    return this.#step === 0 ? 0 : 2 ** -PRECISIONS[this.#step]!;
  }

  /** The number as it is counted now. */
  round(number: number): number {
    if (this.#step === 0) return number + 0;
    double[0] = number;
    halves[1 - HIGH] = 0;
    halves[HIGH]! &= -1 << (20 - PRECISIONS[this.#step]!);
    return double[0] + 0;
  }

  add(group: number, number: number, count: number): void {
    this.#put(group, number, count);
    while (this.#size > MAX_LOAD * this.#counts.length) {
      const mayCoarsen = this.#counts.length >= this.#maxSlots && this.#step + 1 < PRECISIONS.length;
      if (mayCoarsen) this.#step++;
      this.#rebuild(mayCoarsen ? this.#counts.length : 2 * this.#counts.length);
    }
  }

  /** Returns a function that sorts one of the groups below `groupCount`. It is valid until more is added. */
  sorter(groupCount: number): (group: number) => SortedNumbers {
    const groups = this.#groups;
    const counts = this.#counts;
    const starts = new Uint32Array(groupCount + 1);
    for (let slot = 0; slot < counts.length; slot++) if (counts[slot] !== 0) starts[groups[slot]!]!++;
    for (let group = 1; group <= groupCount; group++) starts[group]! += starts[group - 1]!;
    const all = new Float64Array(this.#size);
    for (let slot = 0; slot < counts.length; slot++)
      if (counts[slot] !== 0) all[--starts[groups[slot]!]!] = this.#numbers[slot]!;
    return (group) => {
      const numbers = all.subarray(starts[group], starts[group + 1]).sort();
      return { numbers, counts: numbers.map((number) => counts[this.#slotOf(group, number)]!) };
    };
  }

  #slotOf(group: number, number: number): number {
    double[0] = number;
    let hash = Math.imul(halves[0]!, 0x2c1b3c6d) ^ halves[1]!;
    hash = Math.imul(hash ^ (hash >>> 15), 0x7feb352d) + Math.imul(group, 0x61c88647);
    hash = Math.imul(hash ^ (hash >>> 16), 0x2c1b3c6d);
    const mask = this.#counts.length - 1;
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (this.#counts[slot] !== 0 && (this.#numbers[slot] !== number || this.#groups[slot] !== group))
      slot = (slot + 1) & mask;
    return slot;
  }

  #put(group: number, number: number, count: number): void {
    const rounded = this.round(number);
    const slot = this.#slotOf(group, rounded);
    if (this.#counts[slot] === 0) this.#size++;
    this.#groups[slot] = group;
    this.#numbers[slot] = rounded;
    this.#counts[slot]! += count;
  }

  #rebuild(slots: number): void {
    const groups = this.#groups;
    const numbers = this.#numbers;
    const counts = this.#counts;
    this.#groups = new Int32Array(slots);
    this.#numbers = new Float64Array(slots);
    this.#counts = new Float64Array(slots);
    this.#size = 0;
    for (let slot = 0; slot < counts.length; slot++)
      if (counts[slot] !== 0) this.#put(groups[slot]!, numbers[slot]!, counts[slot]!);
  }
}
