// Counts over time, as rows of doubles:
//
//   0 bucket: the steps from the origin to the time   1 level code   2 entries
//
// A bucket comes again in later rows where the source is out of order.
import { LEVEL_CODES } from '../../../../shared/entry/level.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import type { WalkedEntry } from '../../core/blocks/entry-walk.ts';
import { forEachBlock, type CancelFlag } from '../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../core/pool/task.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { scannerFor } from '../../core/scan/scanner.ts';

export interface BucketsWork extends Work<Float64Array> {
  kind: 'buckets';
  filter: Filter;
  origin: Micros;
  step: Micros;
}

export function forEachBucketRow(
  rows: Float64Array,
  visit: (bucket: number, level: number, count: number) => void,
): void {
  for (let at = 0; at < rows.length; at += 3) visit(rows[at]!, rows[at + 1]!, rows[at + 2]!);
}

/** Counts the entries that pass and have a time. */
export function run(task: Task<BucketsWork>, cancelled: CancelFlag | null): Float64Array {
  const { spec, origin, step } = task;
  const scanner = scannerFor(spec, task.filter);
  const rows: number[] = [];
  const byLevel = new Int32Array(LEVEL_CODES);
  let current = NaN;

  function flush(): void {
    for (let level = 0; level < LEVEL_CODES; level++) {
      if (byLevel[level] !== 0) rows.push(current, level, byLevel[level]!);
      byLevel[level] = 0;
    }
  }

  function visit({ time, level }: WalkedEntry): void {
    if (Number.isNaN(time)) return;
    const bucket = Math.floor((time - origin) / step);
    if (bucket !== current) flush();
    current = bucket;
    byLevel[level]!++;
  }

  forEachBlock(task, cancelled, scanner.needsTimeout, (_index, from, until) => scanner.scan(spec, from, until, visit));
  flush();
  return Float64Array.from(rows);
}
