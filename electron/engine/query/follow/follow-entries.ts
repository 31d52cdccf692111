import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { Filter } from '../../core/scan/filter.ts';
import type { Batches } from '../select/batch.ts';
import { selectEntries, tailParts, type Part, type Selection } from '../select/select-entries.ts';
import { Follow } from './follow.ts';

/**
 * What the selection holds now, then the passing entries that arrive, until cancelled or nothing more can come. The
 * selection has one part for each of the gathering's members.
 */
export async function* followEntries(sourceSet: SourceSet, selection: Selection): Batches {
  const follow = new Follow(sourceSet, selection.signal);
  let { tail } = selection;
  /** By lineage, where the tail begins. It is found once, so that a turn to a copy does not move it. */
  const tailStarts = new Map<number, number>();
  async function* read(present: Part[]): Batches {
    const parts = tail === undefined ? present : await tailParts({ ...selection, parts: present }, tail);
    for (const { spec, from = 0 } of parts) tailStarts.set(follow.lineageOf(spec!), from);
    tail = undefined;
    for await (const batch of selectEntries({ ...selection, parts, tail, holds: true })) {
      follow.followerOf(follow.lineageOf(batch.spec))!.noteGiven(batch);
      yield batch;
    }
  }
  const doneUntil = (lineage: number): number =>
    Math.max(tailStarts.get(lineage) ?? 0, follow.followerOf(lineage)!.givenUntil);
  yield* follow.readPresent(follow.takePresent(selection.parts, 'some'), read, doneUntil);
  yield* follow.arrivals(selection.filter);
}

/** Only the passing entries that arrive from this call on. */
export function followFromEnds(sourceSet: SourceSet, filter: Filter, signal: AbortSignal): Batches {
  const follow = new Follow(sourceSet, signal);
  follow.skipPresent();
  return follow.arrivals(filter);
}
