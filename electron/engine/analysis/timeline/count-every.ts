import { KerfError } from '../../../../shared/errors.ts';
import { originOf } from '../../../../shared/stats/time-grid.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { toIso, type Micros } from '../../../../shared/time/micros.ts';
import { runOver } from '../../query/select/parts.ts';
import type { Selection } from '../../query/select/select-entries.ts';
import { forEachBucketRow, type BucketsWork } from './buckets-task.ts';

const MAX_BUCKETS = 10_000_000;
const PAGE_LENGTH = 4096;

export type TimeRow = { time: Micros; count: number };

export function checkBucketCount(first: number, last: number, origin: Micros, step: Micros): void {
  if (last - first >= MAX_BUCKETS) {
    throw new KerfError(
      'usage',
      `The entries run from ${toIso(origin + first * step)} to ${toIso(origin + last * step)} or further, which is over ` +
        `${describeCount(MAX_BUCKETS)} buckets. Give a longer --every, or exclude outliers with --since and --until.`,
    );
  }
}

/** Counts the selected entries in each step from the earliest to the latest. `zoneOffset` puts days at midnight. */
export async function countEvery(
  selection: Selection,
  step: Micros,
  zoneOffset: Micros,
): Promise<() => Iterable<TimeRow>> {
  const origin = originOf(zoneOffset);
  const pages = new Map<number, Float64Array>();
  let first = Infinity;
  let last = -Infinity;

  function add(bucket: number, _level: number, count: number): void {
    first = Math.min(first, bucket);
    last = Math.max(last, bucket);
    checkBucketCount(first, last, origin, step);
    const page = Math.floor(bucket / PAGE_LENGTH);
    if (!pages.has(page)) pages.set(page, new Float64Array(PAGE_LENGTH));
    pages.get(page)![bucket - page * PAGE_LENGTH]! += count;
  }

  const work: BucketsWork = { kind: 'buckets', filter: selection.filter, origin, step };
  for await (const rows of runOver(selection, () => work)) forEachBucketRow(rows, add);
  return function* () {
    for (let bucket = first; bucket <= last; bucket++) {
      const page = Math.floor(bucket / PAGE_LENGTH);
      yield { time: origin + bucket * step, count: pages.get(page)?.[bucket - page * PAGE_LENGTH] ?? 0 };
    }
  };
}
