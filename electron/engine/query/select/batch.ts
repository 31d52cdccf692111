import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import type { Group } from './group.ts';
import { MATCH_LENGTH, type Matches } from '../../core/scan/matches.ts';

/** An entry that a view shows. `time` is NaN for none. */
export interface Hit {
  offset: number;
  end: number;
  time: number;
  /** Set in a grouped view: the entry is this group's first. */
  group?: Group;
  isContext?: boolean;
}

/** Entries of one source that come one after another in a slice. */
export interface Batch {
  spec: SourceSpec;
  matches: Matches;
  /**
   * When following: the first entry has grown since it was emitted, and its bytes before this offset are already out.
   */
  emittedUntil?: number;
  /**
   * One for each row, which is then only the first entry of that group; with `emittedUntil`, the one that has grown.
   */
  groups?: readonly Group[];
  /** The entries do not match, and are included as context of one that does. */
  isContext?: boolean;
}

/** The rows of a batch from one index of its matches to another. */
export const partOfBatch = (batch: Batch, start: number, end: number): Batch => ({
  ...batch,
  matches: batch.matches.subarray(start, end),
  emittedUntil: start === 0 ? batch.emittedUntil : undefined,
  groups: batch.groups?.slice(start / MATCH_LENGTH, end / MATCH_LENGTH),
});

export type Batches = AsyncGenerator<Batch>;
