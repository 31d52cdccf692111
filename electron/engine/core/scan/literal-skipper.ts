import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { Literal } from '../../../../shared/query/required-literals.ts';
import { BackOff } from '../blocks/back-off.ts';
import { ANY_ENTRY, lastEntryStart } from '../blocks/find-entry-start.ts';
import type { LiteralSet } from '../../io/bytes/addon.ts';
import type { LongRead } from '../../io/bytes/byte-source.ts';
import { currentLongRead, type Extent } from '../../io/bytes/extent.ts';
import { thresholds } from '../../io/bytes/thresholds.ts';
import { encodeLiterals } from './literal-set.ts';

export interface CandidateRange {
  from: number;
  until: number;
}

/** Has the byte source search ahead, so that what lies between rare hits is never split into lines. */
export class LiteralSkipper {
  readonly #parser: Parser;
  readonly #literals: LiteralSet;
  /** Of the entries that start from `#from` through `#hit`, none before `#firstCandidate` holds a literal. */
  #read: LongRead | null = null;
  #from = 0;
  #firstCandidate = 0;
  #hit = -1;
  /** Where hits are dense, ranges are scanned whole. */
  readonly #backOff = new BackOff();

  constructor(literals: readonly Literal[], parser: Parser) {
    this.#parser = parser;
    this.#literals = encodeLiterals(literals, parser.codec);
  }

  /**
   * The next entries that may hold a literal, of those that start from `from` on, start in this range. Null where
   * hits are dense, or the byte source cannot search.
   */
  nextCandidates(extent: Extent, from: number): CandidateRange | null {
    const read = currentLongRead();
    const isKnown = read === this.#read && from >= this.#from && from <= this.#hit;
    if (!isKnown && (read === null || !this.#search(extent, read, from))) return null;
    return { from: Math.max(from, this.#firstCandidate), until: this.#hit + 1 };
  }

  /** False where a search is not possible, or would cost more than it saves. */
  #search(extent: Extent, read: LongRead, from: number): boolean {
    const length = read.until - from;
    if (!read.findLiterals || length < thresholds.minSkipBytes || !this.#backOff.isDue) return false;
    const skipped = read.findLiterals(from, length, this.#literals);
    if (!this.#backOff.record(skipped >= thresholds.minSkipBytes)) return false;
    this.#read = read;
    this.#from = from;
    // Where nothing was hit, the last entry that starts in the searched bytes may still extend beyond it.
    this.#hit = from + Math.min(skipped, length - 1);
    this.#firstCandidate =
      lastEntryStart(extent, this.#parser, from, this.#hit + 1, ANY_ENTRY)?.offset ?? this.#hit + 1;
    return true;
  }
}
