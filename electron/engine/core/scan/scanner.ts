import { MAX_HEADER_BYTES, type Parser } from '../../../../shared/format/parse/parser.ts';
import { compileQuery, type EntryTest, type Finder } from '../../../../shared/query/compile-query.ts';
import { ALL_LEVELS, levelSetsOf } from '../../../../shared/query/level-sets.ts';
import { hasRegex, termsOf } from '../../../../shared/query/query.ts';
import { requiredLiterals, type Literal } from '../../../../shared/query/required-literals.ts';
import { compileSplitTest } from '../../../../shared/text/ansi.ts';
import { isAscii } from '../../../../shared/text/codec.ts';
import { BackOff } from '../blocks/back-off.ts';
import { EntryWalk, type WalkedEntry } from '../blocks/entry-walk.ts';
import { isEntryInRange } from '../blocks/inherited-time.ts';
import type { HeaderFilter } from '../blocks/line-headers.ts';
import { parserFor } from '../blocks/parser-cache.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import { LruCache } from '../../io/system/lru-cache.ts';
import { LiteralSkipper, type CandidateRange } from './literal-skipper.ts';
import { queryOf, type Filter } from './filter.ts';
import { LiteralFinder, NOT_FOUND, NonAsciiFinder, firstHit, hasHits } from './literal-finder.ts';
import { FieldPrefilter } from './field-prefilter.ts';

type Visitor = (entry: WalkedEntry) => void;

/** Where more of a block's lines than this are candidates, the addon matches the headers of all. */
const DENSE_SHARE = 1 / 12;
/** The parser takes several times as long for a coloured or wrapped line, or a table's row. */
const LAYERED_DENSE_SHARE = 1 / 40;

/** A program reads a line whole, so it must not see more of one than an entry keeps. */
const keepsWholeLines = ({ geometry }: SourceSpec): boolean => geometry.entryBytes > MAX_HEADER_BYTES;

const colourCodeWithin = (literals: readonly Literal[], { codec }: Parser): Literal => ({
  text: '\x1b',
  caseBlind: false,
  counts: compileSplitTest(literals.map(({ text }) => codec.encode(text))),
});

/** A scan runs to its end before another begins, so a thread needs only one set of buffers. */
const walk = new EntryWalk();

/** Finds the entries that match a filter: it searches a whole block for the query's literals and tests only those hit. */
export class Scanner {
  /** Whether a test may run away, and so needs a timeout. */
  readonly needsTimeout: boolean;

  readonly #parser: Parser;
  readonly #test: EntryTest | null;
  /** No entry with another level or time matches. */
  readonly #headerFilter: HeaderFilter;
  /** Whether it needs an entry's time or level. */
  readonly #testsHeader: boolean;
  readonly #finders = new Map<string, LiteralFinder>();
  readonly #nonAsciiFinders = new Map<string, NonAsciiFinder>();
  /** An entry that matches is hit by one of these, or by `#requiredNonAscii`. */
  readonly #required: LiteralFinder[] | null;
  /** The same for coloured text, where a colour code that may stand in the middle of a literal is a hit too. */
  readonly #requiredInColour: LiteralFinder[] | null;
  readonly #requiredNonAscii: Finder | null;
  readonly #skipper: LiteralSkipper | null;
  readonly #prefilter: FieldPrefilter | null;
  readonly #rareHitsBackOff = new BackOff();

  constructor(spec: SourceSpec, filter: Filter, query = queryOf(filter)) {
    const { range } = filter;
    const parser = (this.#parser = parserFor(spec));
    const finderFor = (literal: Literal): LiteralFinder => this.#finderFor(literal);
    const nonAsciiFinderFor = (literals: readonly Literal[]): Finder => this.#nonAsciiFinderFor(literals);
    this.#test = query && compileQuery(query, { parser, sourceNames: spec.names, finderFor, nonAsciiFinderFor });
    const literals = query && !filter.readsAllLines ? requiredLiterals(query, parser) : null;
    const ascii = literals?.filter(({ text }) => isAscii(text)) ?? [];
    const nonAscii = literals?.filter(({ text }) => !isAscii(text)) ?? [];
    this.#required = literals && ascii.map(finderFor);
    this.#requiredInColour = literals && [...ascii, colourCodeWithin(literals, parser)].map(finderFor);
    this.#requiredNonAscii = nonAscii.length > 0 ? nonAsciiFinderFor(nonAscii) : null;
    this.#skipper = literals && new LiteralSkipper(literals, parser);
    this.#prefilter = query && new FieldPrefilter(query, literals ?? [], parser);
    this.needsTimeout = query !== null && (hasRegex(query) || parser.extraction !== null);
    this.#headerFilter = { levels: levelSetsOf(query).may, range };
    this.#testsHeader =
      range !== null ||
      (query !== null && termsOf(query).some(({ term }) => 'field' in term && term.field === 'level'));
  }

  /**
   * Visits the matching entries that start in `[from, until)`, a range of at most a few blocks. Without `withHeaders`,
   * their times and levels may be unset. Returns an offset before which no more are to be found.
   */
  scan(spec: SourceSpec, from: number, until: number, visit: Visitor, withHeaders = true): number {
    return this.#scanFrom(this.#nextCandidates(spec, from), spec, from, until, visit, withHeaders);
  }

  /** Like `scan` for a task's block, but only adds their number to `counts[at]`. It may do the next blocks too. */
  count(spec: SourceSpec, from: number, until: number, counts: Float64Array, at: number): number {
    const candidates = this.#nextCandidates(spec, from);
    const isOnlyQuery = this.#headerFilter.range === null && spec.among === undefined && keepsWholeLines(spec);
    const blocks =
      isOnlyQuery && candidates === null ? (this.#prefilter?.countBlockRun(spec, from, counts, at) ?? 0) : 0;
    if (blocks > 0) return from + blocks * spec.geometry.blockBytes;
    return this.#scanFrom(candidates, spec, from, until, () => counts[at]!++, false);
  }

  #nextCandidates({ extent, candidates }: SourceSpec, from: number): CandidateRange | null {
    if (candidates) {
      const next = candidates.find(({ until }) => until > from) ?? { from: extent.size, until: extent.size };
      return { from: Math.max(from, next.from), until: next.until };
    }
    return this.#skipper?.nextCandidates(extent, from) ?? null;
  }

  #scanFrom(
    first: CandidateRange | null,
    spec: SourceSpec,
    from: number,
    until: number,
    visit: Visitor,
    withHeaders: boolean,
  ): number {
    let at = from;
    for (let candidates = first; candidates !== null; candidates = this.#nextCandidates(spec, at)) {
      if (candidates.from >= until) return candidates.from;
      at = Math.min(until, candidates.until);
      if (candidates.from < at) this.#scanRange(spec, candidates.from, at, visit, withHeaders);
      if (at === until) return until;
    }
    this.#scanRange(spec, at, until, visit, withHeaders);
    return until;
  }

  #scanRange(spec: SourceSpec, from: number, until: number, visit: Visitor, withHeaders: boolean): void {
    const { among } = spec;
    const { levels, range } = this.#headerFilter;
    if (range !== null && !this.#parser.timed) return;
    let listed = among ? among.findIndex((offset) => offset >= from) : 0;
    if (among && !(among[listed]! < until)) return;
    const { entry, window } = walk;
    walk.open(spec, this.#parser, from, until);
    if (walk.isDone) return;
    for (const finder of this.#finders.values()) finder.reset();
    for (const finder of this.#nonAsciiFinders.values()) finder.reset();
    const required = window.coloured ? this.#requiredInColour : this.#required;
    const prefilter = this.#runPrefilter(spec, from, required);
    const denseShare = prefilter?.testsAllLines(window) ? LAYERED_DENSE_SHARE : DENSE_SHARE;
    if (prefilter ? prefilter.count > denseShare * window.ownLines : required === null) window.readAllHeaders();
    // A source's first line starts an entry even where it has no header.
    const skipsByHeader =
      (range !== null || levels !== ALL_LEVELS) && window.headers.count > 0 && from > spec.extent.start;
    if (skipsByHeader) walk.noteUnmatchedLines();
    let nonAsciiHit = this.#requiredNonAscii ? -1 : NOT_FOUND;
    while (!walk.isDone) {
      if (prefilter !== null) {
        const line = prefilter.keptFrom(walk.nextLine);
        if (line < 0) return;
        walk.skipTo(window.startOf(line));
      } else if (required !== null) {
        if (nonAsciiHit < walk.nextStart) nonAsciiHit = this.#requiredNonAscii!.next(walk.nextStart);
        const hit = Math.min(nonAsciiHit, firstHit(required, walk.nextStart));
        if (hit === NOT_FOUND && !walk.isLastCut) return;
        walk.skipTo(hit);
      } else if (skipsByHeader) {
        walk.skipTo(window.startOf(window.headers.nextMatching(walk.nextLine, this.#headerFilter)));
      }
      const isProven = prefilter !== null && prefilter.proves(walk.nextLine);
      walk.next();
      if (among !== undefined) {
        while (among[listed]! < entry.offset) listed++;
        if (among[listed] !== entry.offset) continue;
      }
      if (this.#testsHeader) walk.readHeader();
      if (range !== null && !isEntryInRange(spec, entry, range)) continue;
      if (!isProven && this.#test !== null && !this.#test(entry)) continue;
      if (withHeaders) walk.readHeader();
      visit(entry);
    }
  }

  /** Null unless the prefilter has been applied to the walk's window. */
  #runPrefilter(spec: SourceSpec, from: number, required: LiteralFinder[] | null): FieldPrefilter | null {
    const { window } = walk;
    const prefilter = this.#prefilter;
    if (!prefilter?.hasConditions || !keepsWholeLines(spec)) return null;
    if (prefilter.testsAllLines(window)) {
      // A source's first line starts an entry even if it is a table's heading.
      if (from <= spec.extent.start && this.#parser.hasStructure) return null;
      if (required && this.#areHitsRare(required)) return null;
    }
    return prefilter.run(window) ? prefilter : null;
  }

  /** Finding out costs as much as a search of the block, so where hits have been frequent it is seldom tried. */
  #areHitsRare(required: LiteralFinder[]): boolean {
    if (!this.#rareHitsBackOff.isDue) return false;
    return this.#rareHitsBackOff.record(!hasHits(required, walk.nextStart, LAYERED_DENSE_SHARE * walk.window.ownLines));
  }

  #nonAsciiFinderFor(literals: readonly Literal[]): Finder {
    const key = JSON.stringify(literals);
    let finder = this.#nonAsciiFinders.get(key);
    if (!finder) {
      finder = new NonAsciiFinder(
        walk,
        literals.map((literal) => this.#finderFor(literal)),
      );
      this.#nonAsciiFinders.set(key, finder);
    }
    return finder;
  }

  #finderFor({ text, caseBlind, counts }: Literal): LiteralFinder {
    const key = counts ? `mark ${text}` : caseBlind ? `any ${text}` : `exact ${text}`;
    let finder = this.#finders.get(key);
    if (!finder)
      this.#finders.set(key, (finder = new LiteralFinder(walk, this.#parser.codec.encode(text), caseBlind, counts)));
    return finder;
  }
}

const scanners = new LruCache<string, Scanner>(128);

/** This thread's scanner for a source and filter. */
export function scannerFor(spec: SourceSpec, filter: Filter): Scanner {
  const filterKey = JSON.stringify(filter);
  const source = filterKey.includes('source') ? spec.names : '';
  return scanners.get(`${spec.settingsId} ${filterKey} ${source}`, () => new Scanner(spec, filter));
}
