import type { Source } from './source.ts';
import type { Filter } from '../scan/filter.ts';
import type { Matches } from '../scan/matches.ts';
import { runInOrder, type ScanOptions } from './run-in-order.ts';
import type { CountWork, ListWork } from '../scan/scan-tasks.ts';

/**
 * Code that is not yet optimised takes milliseconds over a block, and a reader that wants one entry seldom needs more
 * than this.
 */
const FIRST_RANGE_BYTES = 4096;

/** The entries that match, in batches that are never empty. Going backward, each batch is still in the source's order. */
export async function* listMatches(
  source: Source,
  filter: Filter,
  options: ScanOptions,
  joins = false,
): AsyncGenerator<Matches> {
  const spec = options.spec ?? source.spec;
  const from = Math.max(options.from ?? 0, spec.extent.start);
  const until = Math.min(options.until ?? Infinity, spec.extent.size);
  const isBackward = options.direction === 'backward';
  const cut = isBackward ? Math.max(from, until - FIRST_RANGE_BYTES) : Math.min(until, from + FIRST_RANGE_BYTES);
  const ranges = [
    { from, until: cut },
    { from: cut, until },
  ];
  for (const range of isBackward ? ranges.reverse() : ranges)
    yield* runInOrder<ListWork>(source, { kind: 'list', filter, joins }, { ...options, ...range, spec });
}

/** Counts take little memory, and with many queued a fast thread need not wait for a slow one's result. */
const COUNTS_AHEAD = 64;

export async function countMatches(source: Source, filter: Filter, options: ScanOptions): Promise<number> {
  let total = 0;
  const counting = { ...options, ahead: COUNTS_AHEAD, hasShortResults: true };
  for await (const counts of runInOrder<CountWork>(source, { kind: 'count', filter }, counting))
    total = counts.reduce((sum, count) => sum + count, total);
  return total;
}
