import { LEVEL_CODES } from '../../../../shared/entry/level.ts';
import type { TimeGrid } from '../../../../shared/stats/time-grid.ts';
import type { Micros } from '../../../../shared/time/micros.ts';

/** Counts by bucket and level. Bucket -1 takes all that is earlier than the grid, and bucket `count` all that is later. */
export class BucketCounts {
  readonly grid: TimeGrid;
  readonly #cells: Float64Array;

  constructor(grid: TimeGrid) {
    this.grid = grid;
    this.#cells = new Float64Array((grid.count + 2) * LEVEL_CODES);
  }

  bucketOf(time: Micros): number {
    return this.#within(Math.floor((time - this.grid.from) / this.grid.step));
  }

  add(bucket: number, level: number, count: number): void {
    this.#cells[(this.#within(bucket) + 1) * LEVEL_CODES + level]! += count;
  }

  /** Distributes a count as if the entries were evenly spaced from `first` to `last`. */
  spread(first: Micros, last: Micros, level: number, count: number): void {
    const { from, step } = this.grid;
    const lastBucket = this.bucketOf(last);
    for (let bucket = this.bucketOf(first), start = first; bucket <= lastBucket; bucket++) {
      const end = bucket === lastBucket ? last + 1 : from + (bucket + 1) * step;
      this.add(bucket, level, (count * (end - start)) / (last + 1 - first));
      start = end;
    }
  }

  /** `other` has the same step, and covers this grid. */
  addAll(other: BucketCounts): void {
    const shift = Math.round((other.grid.from - this.grid.from) / this.grid.step);
    for (const [at, count] of other.#cells.entries())
      if (count !== 0) this.add(Math.floor(at / LEVEL_CODES) - 1 + shift, at % LEVEL_CODES, count);
  }

  at(bucket: number, level: number): number {
    return this.#cells[(bucket + 1) * LEVEL_CODES + level]!;
  }

  totalAt(bucket: number): number {
    const start = (bucket + 1) * LEVEL_CODES;
    return this.#cells.subarray(start, start + LEVEL_CODES).reduce((sum, count) => sum + count, 0);
  }

  #within(bucket: number): number {
    return Math.max(-1, Math.min(this.grid.count, bucket));
  }
}
