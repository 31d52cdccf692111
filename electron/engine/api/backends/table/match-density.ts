import type { ScrollMark } from '../../../../../shared/api/model.ts';
import type { TimeGrid, TimeSpan } from '../../../../../shared/stats/time-grid.ts';
import type { Micros } from '../../../../../shared/time/micros.ts';
import type { BucketCounts } from '../../../analysis/clickhouse/count-times.ts';

const BUCKETS = 1000;
/** About three pixels of the scrollbar. */
const MAX_MARK = 1 / 256;

export function densityGrid(span: TimeSpan | null): TimeGrid {
  const { from, until } = span ?? { from: 0, until: 1 };
  return { from, step: Math.ceil((until - from) / BUCKETS), count: BUCKETS };
}

/** How a view's rows are spread over time, which maps times to the scrollbar without asking the server. */
export class MatchDensity {
  readonly grid: TimeGrid;
  readonly total: number;
  readonly #counts: number[];
  /** The rows above each bucket. */
  readonly #above: number[] = [];

  constructor(grid: TimeGrid, { totals, earlier, later, untimed }: BucketCounts) {
    this.grid = grid;
    this.#counts = totals;
    let rows = untimed + earlier;
    for (const count of totals) {
      this.#above.push(rows);
      rows += count;
    }
    this.total = rows + later;
  }

  fractionAt(time: Micros): number {
    const place = (time - this.grid.from) / this.grid.step;
    if (place < 0 || this.total === 0) return 0;
    const bucket = Math.floor(place);
    if (bucket >= this.grid.count) return 1;
    return (this.#above[bucket]! + (place - bucket) * this.#counts[bucket]!) / this.total;
  }

  /** Null above the first bucket. */
  timeAt(fraction: number): Micros | null {
    const rank = Math.min(fraction * this.total, this.total - 1);
    const bucket = this.#above.findLastIndex((above, at) => above <= rank && this.#counts[at]! > 0);
    if (bucket < 0) return null;
    // With one row in a bucket, any later time might pass it.
    const share = Math.min(1, Math.floor(rank - this.#above[bucket]!) / this.#counts[bucket]!);
    return Math.floor(this.grid.from + (bucket + share) * this.grid.step);
  }

  /** Where another view's rows lie on this one's scrollbar, to the nearest bucket. */
  marksOf(other: MatchDensity): ScrollMark[] {
    const { from, step } = other.grid;
    const marks: [number, number][] = [];
    for (const [bucket, count] of other.#counts.entries()) {
      if (count === 0) continue;
      const [start, end] = [bucket, bucket + 1].map((edge) => this.fractionAt(from + edge * step)) as [number, number];
      const last = marks.at(-1);
      if (last && end - last[0] <= MAX_MARK) last[1] = end;
      else marks.push([start, Math.min(end, start + MAX_MARK)]);
    }
    return marks;
  }
}
