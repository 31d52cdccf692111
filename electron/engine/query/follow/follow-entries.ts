import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { Filter } from '../../core/scan/filter.ts';
import type { Batches } from '../select/batch.ts';
import { selectEntries, tailParts, type Part, type Selection } from '../select/select-entries.ts';
import { Follow } from './follow.ts';

/**
 * The selection's existing entries, then matching entries as they arrive, until cancelled or all sources end. The
 * selection has one part for each slot of the source set.
 */
export async function* followEntries(sourceSet: SourceSet, selection: Selection): Batches {
  const follow = new Follow(sourceSet, selection.signal);
  let { tail } = selection;
  /** By content id, where the tail begins. It is found once, so that switching to a rotated copy does not move it. */
  const tailStarts = new Map<number, number>();
  async function* read(present: Part[]): Batches {
    const parts = tail === undefined ? present : await tailParts({ ...selection, parts: present }, tail);
    for (const { spec, from = 0 } of parts) tailStarts.set(follow.contentIdOf(spec!), from);
    tail = undefined;
    for await (const batch of selectEntries({ ...selection, parts, tail, holds: true })) {
      follow.followerOf(follow.contentIdOf(batch.spec))!.noteEmitted(batch);
      yield batch;
    }
  }
  const doneUntil = (contentId: number): number =>
    Math.max(tailStarts.get(contentId) ?? 0, follow.followerOf(contentId)!.emittedUntil);
  // A follower records how far it has got as one offset, so it reads each source from the top.
  const ownOrder = selection.parts.map((part) => ({ ...part, isReversed: false }));
  yield* follow.readPresent(follow.takePresent(ownOrder, 'some'), read, doneUntil);
  yield* follow.arrivals(selection.filter);
}

/** Only the matching entries that arrive after this call. */
export function followFromEnds(sourceSet: SourceSet, filter: Filter, signal: AbortSignal): Batches {
  const follow = new Follow(sourceSet, signal);
  follow.skipPresent();
  return follow.arrivals(filter);
}
