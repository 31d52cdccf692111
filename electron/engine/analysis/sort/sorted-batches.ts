// Turns sorted rows into batches for the writers.
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { MATCH_LENGTH } from '../../core/scan/matches.ts';
import type { HeldBytes } from '../../io/bytes/content-check.ts';
import { asLongRead, readBytes } from '../../io/bytes/extent.ts';
import type { Batch, Batches } from '../../query/select/batch.ts';
import { matchesOf } from '../../query/select/group-batches.ts';
import type { FixedPart } from '../../query/select/parts.ts';
import { hitAt, type EntrySort, type SortedHit } from './entry-sort.ts';

/** Longer runs of rows are probably neighbours, which one buffered read serves. */
const MAX_SCATTERED_ROWS = 8;
const MAX_COPIED_BYTES = 8 * 1024;
/** A long read ends with a check of the whole source, which costs as much as this many single reads. */
const MIN_COPIES = 16;

/** Writers rely on the rows of a batch being in the source's order, so a run ends wherever the sort goes back. */
function runsOf(hits: SortedHit[]): SortedHit[][] {
  const runs: SortedHit[][] = [];
  for (const [index, sorted] of hits.entries()) {
    const before = hits[index - 1];
    if (before?.[0] === sorted[0] && before[1].offset < sorted[1].offset) runs.at(-1)!.push(sorted);
    else runs.push([sorted]);
  }
  return runs;
}

/**
 * Each read of a file is followed by reads that check its content. Copying scattered entries in one long read checks it
 * once, which saves about a third of a whole sort.
 */
function copyScattered(runs: SortedHit[][], parts: readonly FixedPart[]): Map<SortedHit, HeldBytes> {
  const bySource: SortedHit[][] = [];
  for (const sorted of runs.filter((run) => run.length <= MAX_SCATTERED_ROWS).flat()) {
    const [source, { offset, end, group }] = sorted;
    if (!group && end - offset <= MAX_COPIED_BYTES) (bySource[source] ??= []).push(sorted);
  }
  const copies = new Map<SortedHit, HeldBytes>();
  bySource.forEach((hits, source) => {
    const { extent } = parts[source]!.spec;
    if (hits.length < MIN_COPIES) return;
    const all = new Uint8Array(hits.reduce((sum, [, { offset, end }]) => sum + end - offset, 0));
    asLongRead(extent, () => {
      let at = 0;
      for (const sorted of hits) {
        const { offset, end } = sorted[1];
        readBytes(extent, offset, all, at, end - offset);
        copies.set(sorted, { offset, bytes: all.subarray(at, (at += end - offset)) });
      }
    });
  });
  return copies;
}

/** `onRows` is called with the number of rows passed so far. The first `skipped` are left out. */
export async function* sortedBatches(sorting: EntrySort, onRows: (rows: number) => void, skipped = 0): Batches {
  const { parts } = sorting;
  // Writers keep state for each extent, so a source has one, which holds the copies of the latest batch. A batch that
  // is read later is read from the source.
  const specs = parts.map(({ spec }): SourceSpec => ({ ...spec, extent: { ...spec.extent } }));
  let passed = 0;
  for await (const chunk of sorting.chunks()) {
    const first = Math.min(chunk.length, Math.max(0, skipped - passed));
    const hits = Array.from({ length: chunk.length - first }, (_, row) => hitAt(chunk, first + row, parts));
    const cells = matchesOf(hits.map(([, hit]) => hit));
    const runs = runsOf(hits);
    const copies = copyScattered(runs, parts);
    let at = 0;
    for (const run of runs) {
      const [source, { group }] = run[0]!;
      const spec = specs[source]!;
      const held = run.flatMap((sorted) => copies.get(sorted) ?? []);
      spec.extent.held = held.length > 0 ? held : undefined;
      const batch: Batch = { spec, matches: cells.subarray(at, (at += run.length * MATCH_LENGTH)) };
      yield group ? { ...batch, groups: run.map(([, hit]) => hit.group!) } : batch;
    }
    onRows((passed += chunk.length));
  }
}
