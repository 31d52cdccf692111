import { DistinctEstimate } from './distinct-estimate.ts';
import { ValueTable, enlarged, type CountedValues } from './value-table.ts';

/** The most distinct values kept at once, and the most bytes of their text. */
export interface Capacity {
  values: number;
  bytes: number;
}

const SAMPLED_FOR_MEDIAN = 1024;

/**
 * Counts a field's values in bounded memory. It is exact until it reaches capacity; then it drops the rarer half, as in
 * lossy counting. From then on, a value's true count lies between its count in `table` and that plus `errorOf`, and a
 * value that is not in the table occurs at most `floor` times.
 */
export class ValueCounter {
  readonly table = new ValueTable();
  /** 0 while nothing has been dropped. */
  floor = 0;
  /** The sum of all that was added, dropped or not. */
  total = 0;

  readonly #capacity: Capacity;
  readonly #distinct = new DistinctEstimate();
  /** By index: `floor` as it was when the value came in. */
  #errors = new Uint32Array(0);
  #isRecounting = false;

  constructor(capacity: Capacity) {
    this.#capacity = capacity;
  }

  /** An estimate once `floor` is above 0. */
  get distinct(): number {
    return this.floor === 0 ? this.table.size : Math.max(this.table.size + 1, this.#distinct.value);
  }

  errorOf(index: number): number {
    return this.#errors[index] ?? 0;
  }

  /** `indexes` receives each value's index in `table`, or -1. They stay valid while `floor` is 0, and in a recount. */
  add(values: CountedValues, indexes?: Int32Array): void {
    const { table } = this;
    for (let from = 0; from < values.size; from++) {
      const isTaken = !this.#isRecounting || table.indexOf(values, from) >= 0;
      const index = isTaken ? this.#addOne(values, from) : -1;
      if (indexes) indexes[from] = index;
      this.total += values.counts[from]!;
    }
  }

  /** Forgets the counts but keeps the values, and takes no others. Adding everything again makes their counts exact. */
  startRecount(): void {
    this.#isRecounting = true;
    this.total = 0;
    this.table.counts.fill(0, 0, this.table.size);
    this.#errors = new Uint32Array(0);
  }

  #addOne(values: CountedValues, from: number): number {
    const { table } = this;
    const isFull = table.size >= this.#capacity.values || table.byteCount > this.#capacity.bytes;
    if (isFull && table.indexOf(values, from) < 0) this.#dropRarerHalf();
    const next = table.size;
    const index = table.addFrom(values, from);
    if (index === next) {
      this.#distinct.add(values.hashes[from]!);
      if (this.floor > 0) this.#errors[index] = this.floor;
    }
    return index;
  }

  #dropRarerHalf(): void {
    const { table } = this;
    if (this.floor === 0) this.#errors = enlarged(this.#errors, this.#capacity.values);
    const errors = this.#errors;
    const upperBoundOf = (index: number): number => table.counts[index]! + errors[index]!;
    do {
      const length = Math.min(table.size, SAMPLED_FOR_MEDIAN);
      const sample = Float64Array.from({ length }, (_, at) =>
        upperBoundOf(Math.floor((at * table.size) / length)),
      ).sort();
      const median = sample[(length - 1) >> 1]!;
      // Keep enough of the values at the median to make up half, so that a field of unique values is not emptied.
      let spare = table.size >> 1;
      for (let index = 0; index < table.size; index++) if (upperBoundOf(index) > median) spare--;
      table.retain((index, newIndex) => {
        const max = upperBoundOf(index);
        const stays = max > median || (max === median && spare-- > 0);
        if (stays) errors[newIndex] = errors[index]!;
        else this.floor = Math.max(this.floor, max);
        return stays;
      });
    } while (table.byteCount > 0.75 * this.#capacity.bytes);
  }
}
