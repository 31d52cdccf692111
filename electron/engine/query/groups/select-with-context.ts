import { isEntryInRange } from '../../core/blocks/inherited-time.ts';
import { selectGroups, type GroupSelection } from './select-groups.ts';
import { END, MATCH_LENGTH, OFFSET } from '../../core/scan/matches.ts';
import type { Batch, Batches, Hit } from '../select/batch.ts';
import { selectEntries, sliceBatches } from '../select/select-entries.ts';
import { matchesOf } from '../select/group-batches.ts';
import { Neighbours } from '../select/neighbours.ts';

/** Finds the matches as fast as without context, and reads only around them. */
async function* aroundMatches(selection: GroupSelection): Batches {
  const { parts, filter, head, context = 0 } = selection;
  const spec = parts[0]!.spec ?? parts[0]!.source.spec;
  const neighbours = new Neighbours(spec);
  function* asContext(entries: Hit[]): Generator<Batch> {
    const inside = entries.filter((entry) => isEntryInRange(spec, entry, filter.range));
    if (inside.length > 0) yield { spec, matches: matchesOf(inside), isContext: true };
  }
  /** The end of the last match. */
  let emitted: number | null = null;
  function* contextUntil(next: number | null): Generator<Batch> {
    const after = emitted === null ? [] : neighbours.nearest(emitted, next ?? Infinity, 'forward', context);
    const from = after.at(-1)?.end ?? emitted ?? 0;
    yield* asContext(next === null ? after : [...after, ...neighbours.nearest(from, next, 'backward', context)]);
  }

  const all = selectEntries({ ...selection, parts: [{ ...parts[0]!, spec }], joins: false });
  for await (const { matches } of head === undefined ? all : sliceBatches(all, 0, head)) {
    for (let start = 0, end = 0; start < matches.length; start = end) {
      do end += MATCH_LENGTH;
      while (end < matches.length && matches[end + OFFSET] === matches[end - MATCH_LENGTH + END]);
      yield* contextUntil(matches[start + OFFSET]!);
      yield { spec, matches: matches.subarray(start, end) };
      emitted = matches[end - MATCH_LENGTH + END]!;
    }
  }
  yield* contextUntil(null);
}

/** The passing entries or groups, each with its context. A merge has to be read whole to know what lies next to what. */
export const selectWithContext = (selection: GroupSelection): Batches =>
  selection.grouping === null && selection.parts.length === 1 ? aroundMatches(selection) : selectGroups(selection);
