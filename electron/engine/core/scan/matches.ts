// Entries that matched a filter, as rows of doubles in the source's order:
//
//   0 offset   1 offset past the end   2 time, or NaN   3 entries
//
// A row is one entry, unless adjacent ones were joined.
import type { WalkedEntry } from '../blocks/entry-walk.ts';

export type Matches = Float64Array;

export const OFFSET = 0;
export const END = 1;
export const TIME = 2;
export const COUNT = 3;
export const MATCH_LENGTH = 4;

export function countEntries(matches: Matches): number {
  let count = 0;
  for (let at = COUNT; at < matches.length; at += MATCH_LENGTH) count += matches[at]!;
  return count;
}

/** One list is reused for every task: growing a new one each time leaves tens of megabytes of garbage in each thread. */
export class MatchList {
  #joins = false;
  #rows = new Float64Array(64 * MATCH_LENGTH);
  #length = 0;

  begin(joins: boolean): void {
    this.#joins = joins;
    this.#length = 0;
  }

  add({ offset, endOffset, time }: WalkedEntry): void {
    const last = this.#length - MATCH_LENGTH;
    if (this.#joins && last >= 0 && this.#rows[last + END] === offset) {
      this.#rows[last + END] = endOffset;
      this.#rows[last + COUNT]!++;
      return;
    }
    if (this.#length === this.#rows.length) {
      const larger = new Float64Array(2 * this.#length);
      larger.set(this.#rows);
      this.#rows = larger;
    }
    const at = this.#length;
    this.#rows[at + OFFSET] = offset;
    this.#rows[at + END] = endOffset;
    this.#rows[at + TIME] = time;
    this.#rows[at + COUNT] = 1;
    this.#length += MATCH_LENGTH;
  }

  finish(): Matches {
    return this.#rows.slice(0, this.#length);
  }
}
