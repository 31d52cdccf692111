import type { Grouping } from '../../../../shared/groups/grouping.ts';
import { Follow } from '../follow/follow.ts';
import { holdGroups } from '../follow/hold-groups.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import { END, MATCH_LENGTH, OFFSET } from '../../core/scan/matches.ts';
import type { Batch, Batches } from '../select/batch.ts';
import { piecesOf } from '../select/hold-batch.ts';
import type { Part, Selection } from '../select/select-entries.ts';
import { Chooser, type Choice } from './choose-groups.ts';
import { batchesOfGroups } from '../select/group-batches.ts';
import { compileGroupFilter, type GroupFilter } from './group-filter.ts';
import { Grouper, type MarkedGroup } from './grouper.ts';
import { markedAt, markedEntries, type MarkedEntry } from './marked-entries.ts';
import { MARK_LENGTH, run as mark } from './marks-task.ts';
import { withTicks } from '../../io/async/with-ticks.ts';

/** Without a grouping each entry is its own group, which provides context in a merge or while following. */
export interface GroupSelection extends Selection, Choice {
  grouping: Grouping | null;
  /** Called for every group that is formed, whether it matches or not. */
  onGroups?: (groups: readonly MarkedGroup[]) => void;
}

/** While following, an open group is emitted after this long without a new entry. */
const QUIET_SECONDS = { withEnd: 60, withoutEnd: 5 };
const TICK_MILLISECONDS = 1000;

/** A group in the range may have entries on either side of it. */
const partsToRead = ({ parts, grouping }: GroupSelection): Part[] =>
  grouping ? parts.map(({ source, spec, isReversed }) => ({ source, spec, isReversed })) : parts;

/** One pass over a log's entries: they are grouped, and the groups chosen. */
class GroupPass {
  readonly grouper: Grouper;
  readonly chooser: Chooser;

  readonly #selection: GroupSelection;
  readonly #filter: GroupFilter;

  constructor(selection: GroupSelection) {
    this.#selection = selection;
    this.#filter = compileGroupFilter(selection.filter, selection.grouping);
    this.grouper = new Grouper(selection.grouping);
    this.chooser = new Chooser(this.#filter, selection);
  }

  /** `take` is called for each entry, and returns the number that its source will have in later entries. */
  async *read(parts: readonly Part[], take = (entry: MarkedEntry): number => entry.source): Batches {
    for await (const entries of markedEntries(parts, this.#filter.work, this.#selection)) {
      for (const entry of entries) {
        entry.source = take(entry);
        this.grouper.add(entry);
      }
      yield* this.emit(this.grouper.takeReady());
      if (this.chooser.isDone) return;
    }
  }

  *emit(groups: readonly MarkedGroup[], endsTail = false): Generator<Batch> {
    this.#selection.onGroups?.(groups);
    this.chooser.offer(groups);
    if (endsTail) this.chooser.endTail();
    yield* batchesOfGroups(this.chooser.take(), ({ emittedAs }) => emittedAs === 'context');
  }

  /** To be called when no more entries can come. */
  *finish(): Generator<Batch> {
    for (const groups of this.grouper.pending()) yield* this.emit(groups);
    yield* this.emit([], true);
  }

  marksOf({ spec, matches }: Batch): Float64Array {
    const until = Math.min(matches.at(END - MATCH_LENGTH)!, spec.extent.size);
    return mark({ ...this.#filter.work, spec, from: Math.min(matches[OFFSET]!, until), until }, null);
  }

  /** For entries that have arrived, of which the first may have been seen before with fewer lines. */
  *add({ spec, matches, emittedUntil }: Batch, rows: Float64Array, source: number): Generator<Batch> {
    for (let at = 0; at < rows.length; at += MARK_LENGTH) {
      const entry = markedAt(rows, at, source, spec);
      if (at > 0 || emittedUntil === undefined || this.grouper.latestOf(entry.source)?.offset !== entry.offset) {
        this.grouper.add(entry);
        continue;
      }
      const group = this.grouper.revise(entry);
      if (group?.emittedAs) yield { spec, matches: matches.subarray(0, MATCH_LENGTH), emittedUntil, groups: [group] };
      else if (group?.isTaken && this.#filter.passes(group)) yield* this.emit([group]);
    }
  }
}

/** The passing groups with their context, in the order of their first entries. */
export async function* selectGroups(selection: GroupSelection): Batches {
  const pass = new GroupPass(selection);
  yield* pass.read(partsToRead(selection));
  yield* pass.finish();
}

async function* presentAndArrivingGroups(follow: Follow, selection: GroupSelection): Batches {
  const pass = new GroupPass(selection);
  const { grouper, chooser } = pass;
  const readUntil = new Map<number, number>();
  function take({ spec, end }: MarkedEntry): number {
    const contentId = follow.contentIdOf(spec);
    readUntil.set(contentId, end);
    return contentId;
  }
  yield* follow.readPresent(
    follow.takePresent(partsToRead(selection), 'all'),
    (parts) => pass.read(parts, take),
    (contentId) => readUntil.get(contentId) ?? 0,
  );
  grouper.dropOrdering();
  yield* pass.emit(grouper.takeReady(), true);

  const quietSeconds = selection.grouping?.end ? QUIET_SECONDS.withEnd : QUIET_SECONDS.withoutEnd;
  /** How many entries had been added at each of the last ticks. */
  const counts = [grouper.count];
  if (chooser.isDone) return;
  for await (const event of withTicks(follow.arrivals({ query: '', range: null }), TICK_MILLISECONDS)) {
    if (event !== 'tick') {
      const marks = await follow.read(event.spec, event.matches[OFFSET]!, (spec) => pass.marksOf({ ...event, spec }));
      if (marks) yield* pass.add(event, marks, follow.contentIdOf(event.spec));
    } else if (counts.push(grouper.count) > quietSeconds) grouper.closeIdle(counts.shift()!);
    yield* pass.emit(grouper.takeReady());
    if (chooser.isDone) return;
  }
  yield* pass.finish();
}

/** The existing groups, then each group as it closes, until cancelled or all sources end. */
export async function* followGroups(sourceSet: SourceSet, selection: GroupSelection): Batches {
  const follow = new Follow(sourceSet, selection.signal);
  // A group is emitted long after its entries were read, by when they may be in a rotated copy.
  for await (const batch of presentAndArrivingGroups(follow, selection))
    for (const piece of piecesOf(batch)) yield* holdGroups(follow, piece);
}
