// The last entries of a log, as rows of doubles. Kept as objects they would outlive the young heap, and on a log with
// many open groups take several times the memory. An entry is known by its number, the count of those before it.
//
//   of every entry:     0 offset   1 end   2 time   3 level   4 bounds   5 terms   6 key   7 check   8 source
//                       9 the next entry of its group, or NONE   10 status
//   of a group's first: 11 state   12 its last entry   13 entries   14 bytes   15 the next open group of its bucket
//                       16 how many sources have their last entry in it
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { END, OFFSET, TIME } from '../../core/scan/matches.ts';
import { markedAt, type MarkedEntry } from './marked-entries.ts';
import { BOUNDS, CHECK, KEY, LEVEL, TERMS } from './marks-task.ts';

const SOURCE = 8;
export const NEXT = 9;
export const STATUS = 10;
export const STATE = 11;
export const LAST = 12;
export const ENTRIES = 13;
export const BYTES = 14;
export const NEXT_OPEN = 15;
export const LATEST = 16;
const ROW_LENGTH = 17;

export const NONE = -1;

export class EntryRing {
  readonly #capacity: number;
  readonly #rows: Float64Array;
  readonly #specs: SourceSpec[] = [];

  constructor(capacity: number) {
    this.#capacity = capacity;
    this.#rows = new Float64Array(capacity * ROW_LENGTH);
  }

  get(number: number, column: number): number {
    return this.#rows[(number % this.#capacity) * ROW_LENGTH + column]!;
  }

  set(number: number, column: number, value: number): void {
    this.#rows[(number % this.#capacity) * ROW_LENGTH + column] = value;
  }

  increase(number: number, column: number, by: number): void {
    this.set(number, column, this.get(number, column) + by);
  }

  /** Writes the entry's own columns, and leaves the group's columns alone. */
  put(number: number, entry: MarkedEntry): void {
    const rows = this.#rows;
    const slot = number % this.#capacity;
    const at = slot * ROW_LENGTH;
    rows[at + OFFSET] = entry.offset;
    rows[at + END] = entry.end;
    rows[at + TIME] = entry.time;
    rows[at + LEVEL] = entry.level;
    rows[at + BOUNDS] = entry.bounds;
    rows[at + TERMS] = entry.terms;
    rows[at + KEY] = entry.key;
    rows[at + CHECK] = entry.check;
    rows[at + SOURCE] = entry.source;
    this.#specs[slot] = entry.spec;
  }

  entry(number: number): MarkedEntry {
    const slot = number % this.#capacity;
    return markedAt(this.#rows, slot * ROW_LENGTH, this.get(number, SOURCE) | 0, this.#specs[slot]!);
  }
}
