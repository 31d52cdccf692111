import { MINUTE, type Micros } from '../../../../shared/time/micros.ts';
import { EARLIEST, LATEST } from '../blocks/block-summary.ts';
import type { Filter } from '../scan/filter.ts';
import { listMatches } from '../source/list-matches.ts';
import { MATCH_LENGTH, OFFSET, TIME } from '../scan/matches.ts';
import type { Source } from '../source/source.ts';
import type { BlockIndex } from './block-index.ts';

/** Entries this much out of order are ordinary; one much further ahead is an outlier, on which a jump must not land. */
const MAX_DISORDER = MINUTE;

const between = (from: Micros, until: Micros): Filter => ({ query: '', range: { from, until } });

/**
 * Where a jump lands in a source that may be disordered: on the first entry that is at or after `target` and not
 * much later than the earliest such entry. If there is none, the end where the latest entries are.
 */
export async function confirmTime(
  source: Source,
  index: BlockIndex,
  target: Micros,
  signal: AbortSignal,
): Promise<number> {
  const bounds = (block: number): [Micros, Micros] => {
    const summary = index.summaryOf(block);
    return summary ? [summary[EARLIEST]!, summary[LATEST]!] : [-Infinity, Infinity];
  };
  let earliest = Infinity;
  for (let block = 0; block < source.blockCount; block++) {
    for (const time of bounds(block)) if (time >= target && time < earliest) earliest = time;
  }

  const straddles = (block: number): boolean => bounds(block)[0] < target && bounds(block)[1] >= target;
  for await (const matches of listMatches(source, between(target, earliest), {
    signal,
    skips: (block) => !straddles(block),
  })) {
    for (let at = TIME; at < matches.length; at += MATCH_LENGTH) earliest = Math.min(earliest, matches[at]!);
  }
  if (earliest === Infinity) return source.isNewestFirst ? 0 : source.size;

  const until = earliest + (source.isNewestFirst ? 1 : MAX_DISORDER);
  const skips = (block: number): boolean => bounds(block)[1] < target || bounds(block)[0] >= until;
  for await (const matches of listMatches(source, between(target, until), { signal, skips })) return matches[OFFSET]!;
  return source.size;
}
