import { LINE_FEED } from '../../../../shared/text/codec.ts';
import { ANY_ENTRY, lastEntryStart } from '../../core/blocks/find-entry-start.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { END, MATCH_LENGTH, OFFSET, type Matches } from '../../core/scan/matches.ts';
import { runList } from '../../core/scan/scan-tasks.ts';
import type { Batch, Batches } from '../select/batch.ts';
import { heldPieces } from '../select/hold-batch.ts';
import type { Source } from '../../core/source/source.ts';

/** The last entry waits this long for more lines, so that a trace written in pieces comes out as one entry. */
export const ENTRY_TIMEOUT_MILLISECONDS = 300;
/** A line without its line break waits this long for the rest. */
export const LINE_TIMEOUT_MILLISECONDS = 2000;

const PIECE_BYTES = 1024 * 1024;

/** `rotated`: a newer file has taken over, so its last entry need not wait. `ended`: nothing more can come. */
export type SourceStatus = 'live' | 'rotated' | 'ended';

export function endOfWholeLines(extent: Extent, notBefore: number): number {
  for (let end = extent.size; end > notBefore; end -= 4096) {
    const start = Math.max(notBefore, end - 4096);
    const lineBreak = readRange(extent, start, end).lastIndexOf(LINE_FEED);
    if (lineBreak >= 0) return start + lineBreak + 1;
  }
  return notBefore;
}

const lastStart = (spec: SourceSpec): number =>
  lastEntryStart(spec.extent, parserFor(spec), 0, spec.extent.size, ANY_ENTRY)?.offset ?? 0;

/** Emits each byte of the matching entries of one content id exactly once, whichever source holds them now. */
export class SourceFollower {
  /** The last source seen to hold the content. */
  source: Source;

  /** Entries that start before this offset are final and are not read again. */
  #resumeAt = 0;
  /** The bytes before this offset have been filtered. */
  #seenUntil = 0;
  /** The end of the last entry emitted. */
  #emittedUntil = 0;
  /** An entry that ends before this offset existed at the start, and is not emitted now if `--tail` skipped it then. */
  #presentUntil = 0;
  #size: number;
  #grewAt: number;

  constructor(source: Source) {
    this.source = source;
    this.#size = source.size;
    this.#grewAt = Math.min(Date.now(), source.origin.modified);
  }

  get seenUntil(): number {
    return this.#seenUntil;
  }

  get emittedUntil(): number {
    return this.#emittedUntil;
  }

  /** Whether bytes are waiting to be read, or for their timeout to expire. */
  isBehind(source: Source): boolean {
    return this.#seenUntil < source.size;
  }

  /**
   * The source as far as it can be read now. The caller handles all of it, and reports what it emitted with
   * `noteEmitted`.
   */
  takePresent(source: Source): SourceSpec {
    let { spec } = source;
    this.#resumeAt = source.size;
    try {
      spec = this.#readableSpec(source, 'live');
      this.#resumeAt = lastStart(spec);
    } catch (error) {
      // The caller's first read will fail too, and it then switches to the rotated copy.
      if (!(error instanceof ContentChangedError)) throw error;
    }
    this.#seenUntil = this.#presentUntil = spec.extent.size;
    return spec;
  }

  /** As `takePresent`, for a caller that takes every entry. */
  takeAllPresent(source: Source): SourceSpec {
    const spec = this.takePresent(source);
    this.#emittedUntil = spec.extent.size;
    return spec;
  }

  /** Skips all existing entries, including lines later added to the last one. */
  skipPresent(source: Source): void {
    this.#resumeAt = this.takePresent(source).extent.size;
  }

  /** Marks the entries from `offset` on as unread after a failed read. They are emitted if a copy still appears. */
  markUnread(offset: number): void {
    this.#resumeAt = this.#seenUntil = this.#presentUntil = this.#emittedUntil = offset;
  }

  noteEmitted({ matches }: Batch): void {
    this.#emittedUntil = matches[matches.length - MATCH_LENGTH + END]!;
  }

  /** The matching entries among the new bytes. If the file changes meanwhile, it stops early and loses nothing. */
  async *arrivals(source: Source, status: SourceStatus, filter: Filter): Batches {
    if (source.size !== this.#size) {
      this.#size = source.size;
      this.#grewAt = Date.now();
    }
    try {
      const whole = this.#readableSpec(source, status);
      const { size } = whole.extent;
      if (size <= this.#seenUntil) return;
      const last = lastStart(whole);
      const until = status === 'live' && this.#quietFor(source) < ENTRY_TIMEOUT_MILLISECONDS ? last : size;
      for (let from = this.#resumeAt; from < until; from += PIECE_BYTES) {
        const end = Math.min(until, from + PIECE_BYTES);
        const matches = runList({ kind: 'list', filter, joins: false, spec: whole, from, until: end });
        // Buffer everything before yielding, since the file may be truncated while the consumer is busy.
        const pieces = [...heldPieces(this.#unemitted(whole, matches))];
        if (pieces.length > 0) this.noteEmitted(pieces.at(-1)!);
        this.#resumeAt = Math.max(this.#resumeAt, Math.min(end, last));
        this.#seenUntil = Math.max(this.#seenUntil, end);
        yield* pieces;
      }
    } catch (error) {
      if (!(error instanceof ContentChangedError)) throw error;
    }
  }

  #unemitted(spec: SourceSpec, all: Matches): Batch {
    let at = 0;
    while (at < all.length && all[at + END]! <= Math.max(this.#emittedUntil, this.#presentUntil)) at += MATCH_LENGTH;
    return {
      spec,
      matches: all.subarray(at),
      emittedUntil: all[at + OFFSET]! < this.#emittedUntil ? this.#emittedUntil : undefined,
    };
  }

  /** Measured up to the last refresh rather than now, since the file may have grown while this reader was busy. */
  #quietFor({ file, isFilling }: Source): number {
    // A spool that is being filled can end mid-line, however old its text is.
    return isFilling ? 0 : file.seenAt - this.#grewAt;
  }

  #readableSpec(source: Source, status: SourceStatus): SourceSpec {
    const { spec } = source;
    if (status === 'ended' || this.#quietFor(source) >= LINE_TIMEOUT_MILLISECONDS) return spec;
    const size = endOfWholeLines(spec.extent, Math.max(this.#seenUntil, spec.extent.start));
    return { ...spec, extent: { ...spec.extent, size } };
  }
}
