import type { LevelCode } from '../../../../shared/entry/level.ts';
import type { GroupFacts, GroupState } from '../../../../shared/groups/grouping.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';

/** An entry of a group. */
export interface GroupEntry {
  /** The index of its source among those read. */
  source: number;
  spec: SourceSpec;
  offset: number;
  end: number;
  /** NaN for none. */
  time: number;
}

/**
 * Entries that are treated as one, positioned at the first of them. The window and the manual call a group a "request";
 * the code always says "group".
 */
export interface Group {
  /** In the order of the log. */
  entries: GroupEntry[];
  /** Null for an entry that lacks the fields to be grouped by, and so stays as it is. */
  state: GroupState | null;
  /** The most severe of its entries. */
  level: LevelCode;
}

export function factsOf({ entries, state }: Group): GroupFacts | null {
  if (state === null) return null;
  let earliest = Infinity;
  let latest = -Infinity;
  for (const { time } of entries) {
    if (time < earliest) earliest = time;
    if (time > latest) latest = time;
  }
  return { state, entries: entries.length, span: latest >= earliest ? latest - earliest : null };
}
