import type { Micros } from '../../../../shared/time/micros.ts';
import {
  ANY_ENTRY,
  firstEntryStart,
  lastEntryStart,
  TIMED_ENTRY,
  type EntryKind,
  type EntryStart,
} from '../blocks/find-entry-start.ts';
import { parserFor } from '../blocks/parser-cache.ts';
import { seekTime } from '../blocks/seek-time.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';

/** How far from each end of a source to search for a timestamp. */
const MAX_END_SEARCH_BYTES = 16 * 1024 * 1024;

/** Finds entry starts and times in one snapshot of a source. It reads on this thread, and only near its answer. */
export class EntryFinder {
  readonly spec: SourceSpec;

  #timesAtEnds: { first: Micros; last: Micros } | null | undefined;

  constructor(spec: SourceSpec) {
    this.spec = spec;
  }

  /** The first entry of that kind that starts in `[from, until)`. */
  firstEntryStart(from: number, until = this.spec.extent.size, kind: EntryKind = ANY_ENTRY): EntryStart | null {
    return firstEntryStart(this.spec.extent, parserFor(this.spec), from, until, kind);
  }

  /** The last entry of that kind that starts in `[from, until)`. */
  lastEntryStart(from: number, until = this.spec.extent.size, kind: EntryKind = ANY_ENTRY): EntryStart | null {
    return lastEntryStart(this.spec.extent, parserFor(this.spec), from, until, kind);
  }

  seekTime(time: Micros, from?: number, until?: number): number {
    return seekTime(this.spec.extent, parserFor(this.spec), time, from, until);
  }

  /** For a source that runs newest first: where the entries before `time` begin. */
  seekTimeNewestFirst(time: Micros, from?: number, until?: number): number {
    return seekTime(this.spec.extent, parserFor(this.spec), time, from, until, true);
  }

  /** The times of the first and the last timestamped entry. */
  timesAtEnds(): { first: Micros; last: Micros } | null {
    if (!parserFor(this.spec).timed) return null;
    if (this.#timesAtEnds === undefined) {
      const { start, size } = this.spec.extent;
      const first = this.firstEntryStart(0, start + MAX_END_SEARCH_BYTES, TIMED_ENTRY);
      const last = this.lastEntryStart(size - MAX_END_SEARCH_BYTES, size, TIMED_ENTRY);
      this.#timesAtEnds = (first ?? last) && { first: (first ?? last)!.time, last: (last ?? first)!.time };
    }
    return this.#timesAtEnds;
  }

  /**
   * The entries that start before this offset stay as they are however the source grows. The last entry may get longer,
   * and if its first line is half written, that line may yet turn out to continue the entry before.
   */
  stableOffset(): number {
    const last = this.lastEntryStart(0)?.offset ?? 0;
    return this.lastEntryStart(0, last)?.offset ?? 0;
  }
}
