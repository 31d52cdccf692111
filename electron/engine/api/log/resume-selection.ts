// A search notes the lines that fit no format before it passes on the entries around them. If those lines reveal a
// format, the search can therefore resume after the last entry that it passed on, and nothing was misread.
import { listUnmatchedOffsets } from '../../core/blocks/unmatched-offsets.ts';
import { END, MATCH_LENGTH, OFFSET } from '../../core/scan/matches.ts';
import type { Source } from '../../core/source/source.ts';
import type { Batches } from '../../query/select/batch.ts';
import { selectEntries, type Selection } from '../../query/select/select-entries.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import { addRevealedFormats } from './rare-formats.ts';

/** Each check runs a detection. After this many in vain the search goes on without, and a late format is a warning. */
const MAX_FAILED_CHECKS = 8;

class FormatRevealed extends Error {}

/** Like `selectEntries`, and reads the lines of a format that was not known at the start as entries. */
export async function* selectInAllFormats(sourceSet: SourceSet, selection: Selection): Batches {
  let { parts } = selection;
  let failedChecks = 0;
  let hasEmitted = false;

  function onSearched({ spec }: Source): void {
    // A tail has been searched whole before its first entry.
    if (failedChecks >= MAX_FAILED_CHECKS || (hasEmitted && selection.tail !== undefined)) return;
    if (!spec.unmatchedOffsets || listUnmatchedOffsets(spec.unmatchedOffsets).length === 0) return;
    if (addRevealedFormats(sourceSet).length > 0) throw new FormatRevealed();
    failedChecks++;
  }

  for (;;) {
    const current = parts.map((part) => ({ ...part, spec: part.source.spec }));
    // What the index says of a block does not hold once its source has another format.
    const remaining = new Map(current.map((part) => [part.spec, { ...part, skips: undefined }]));
    try {
      for await (const batch of selectEntries({ ...selection, parts: current, onSearched })) {
        const { matches } = batch;
        if (matches.length === 0) continue;
        const part = remaining.get(batch.spec)!;
        if (part.isReversed) part.until = matches[OFFSET];
        else part.from = matches[matches.length - MATCH_LENGTH + END];
        hasEmitted = true;
        yield batch;
      }
      return;
    } catch (error) {
      if (!(error instanceof FormatRevealed)) throw error;
      parts = [...remaining.values()];
    }
  }
}
