import type { FieldValue } from '../entry/entry.ts';
import { MILLISECOND, type Micros } from '../time/micros.ts';

/** How entries are joined into requests. Plain data. */
export interface Grouping {
  /** Entries with the same values of all these fields belong together. An entry that lacks any is not grouped. */
  by: string[];
  /** Regular expressions for a request's first and last entry. */
  start?: string;
  end?: string;
}

/**
 * `unfinished`: no end entry was seen. `unstarted`: no start entry was seen. `cut`: the group reached a limit, and the
 * rest of its entries form another group.
 */
export const GROUP_STATES = ['whole', 'unfinished', 'unstarted', 'cut'] as const;

export type GroupState = (typeof GROUP_STATES)[number];

export interface GroupFacts {
  state: GroupState;
  entries: number;
  /** From the earliest entry to the latest; null if none has a time. */
  span: Micros | null;
}

export interface GroupLimits {
  /** A group is closed this many log entries after its first. This bounds the memory used. */
  maxDistance: number;
  entries: number;
  bytes: number;
}

export const GROUP_LIMITS: GroupLimits = { maxDistance: 250_000, entries: 10_000, bytes: 8 * 1024 * 1024 };

/** The fields that a group has beyond those of its entries. */
export const GROUP_FIELDS: ReadonlyMap<string, (facts: GroupFacts) => FieldValue | undefined> = new Map<
  string,
  (facts: GroupFacts) => FieldValue | undefined
>([
  ['group.state', ({ state }) => state],
  ['group.entries', ({ entries }) => entries],
  ['group.ms', ({ span }) => (span === null ? undefined : span / MILLISECOND)],
]);
