import type { Source } from './source.ts';
import type { Filter } from '../scan/filter.ts';
import type { Matches } from '../scan/matches.ts';
import { runInOrder, type ScanOptions } from './run-in-order.ts';
import type { CountWork, ListWork } from '../scan/scan-tasks.ts';

/** Cold code takes milliseconds over a block, and a reader that wants one entry seldom needs more than this. */
const FIRST_PIECE_BYTES = 4096;

/** The entries that pass, in batches that are never empty. Going backward, each batch is still in the source's order. */
export async function* listMatches(
  source: Source,
  filter: Filter,
  pass: ScanOptions,
  joins = false,
): AsyncGenerator<Matches> {
  const spec = pass.spec ?? source.spec;
  const from = Math.max(pass.from ?? 0, spec.extent.start);
  const until = Math.min(pass.until ?? Infinity, spec.extent.size);
  const isBackward = pass.direction === 'backward';
  const cut = isBackward ? Math.max(from, until - FIRST_PIECE_BYTES) : Math.min(until, from + FIRST_PIECE_BYTES);
  const pieces = [
    { from, until: cut },
    { from: cut, until },
  ];
  for (const piece of isBackward ? pieces.reverse() : pieces)
    yield* runInOrder<ListWork>(source, { kind: 'list', filter, joins }, { ...pass, ...piece, spec });
}

/** Counts take no room, and with many waiting a fast thread need not idle while a slow one's result is due. */
const COUNTS_AHEAD = 64;

export async function countMatches(source: Source, filter: Filter, pass: ScanOptions): Promise<number> {
  let total = 0;
  const counting = { ...pass, ahead: COUNTS_AHEAD, hasShortResults: true };
  for await (const counts of runInOrder<CountWork>(source, { kind: 'count', filter }, counting))
    total = counts.reduce((sum, count) => sum + count, total);
  return total;
}
