// Reads a source that runs newest first from its end, so that it can be merged oldest first.
import { MATCH_LENGTH } from '../../core/scan/matches.ts';
import type { Source } from '../../core/source/source.ts';
import { partOfBatch, type Batch, type Batches } from './batch.ts';

/** Rows that can only be listed forward are reversed in byte ranges of this many blocks. */
const BLOCKS_PER_RANGE = 8;

/** Whether a source is read from its end. Alone, it keeps its own order. */
export const isReversed = (sources: readonly Source[], slot: number): boolean =>
  sources.length > 1 && sources[slot]?.isNewestFirst === true;

/** Each row becomes a batch of its own, since writers rely on the rows of a batch being in the source's order. */
export function* reversedRows(batch: Batch): Generator<Batch> {
  for (let end = batch.matches.length; end > 0; end -= MATCH_LENGTH) yield partOfBatch(batch, end - MATCH_LENGTH, end);
}

/** The rows in `[from, until)` from last to first, where `read` gives those of a byte range from first to last. */
export async function* reverseByRanges(
  { from, until, blockBytes }: { from: number; until: number; blockBytes: number },
  read: (from: number, until: number) => Batches,
): Batches {
  const step = BLOCKS_PER_RANGE * blockBytes;
  for (let end = until; end > from; end -= step) {
    const batches: Batch[] = [];
    for await (const batch of read(Math.max(from, end - step), end)) batches.push(batch);
    for (const batch of batches.reverse()) yield* reversedRows(batch);
  }
}
