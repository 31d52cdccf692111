import type { LevelCode } from '../../../../shared/entry/level.ts';
import type { GroupFacts, GroupState } from '../../../../shared/groups/grouping.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';

/** An entry of a group. */
export interface GroupEntry {
  /** Its source's place among those read. */
  source: number;
  spec: SourceSpec;
  offset: number;
  end: number;
  /** NaN for none. */
  time: number;
}

/** Entries that count as one, and stand where the first of them does. */
export interface Group {
  /** In the order of the log. */
  members: GroupEntry[];
  /** Null for an entry that lacks the fields to be grouped by, and so stays as it is. */
  state: GroupState | null;
  /** The most severe of its entries. */
  level: LevelCode;
}

export function factsOf({ members, state }: Group): GroupFacts | null {
  if (state === null) return null;
  let earliest = Infinity;
  let latest = -Infinity;
  for (const { time } of members) {
    if (time < earliest) earliest = time;
    if (time > latest) latest = time;
  }
  return { state, entries: members.length, span: latest >= earliest ? latest - earliest : null };
}
