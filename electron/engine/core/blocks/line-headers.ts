import { NO_LEVEL } from '../../../../shared/entry/level.ts';
import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { LevelSet } from '../../../../shared/query/level-sets.ts';
import { withoutReturn } from '../../../../shared/text/codec.ts';
import { isInRange, type Range } from '../../../../shared/time/micros.ts';
import { addon, type Addon } from '../../io/bytes/addon.ts';
import { thresholds } from '../../io/bytes/thresholds.ts';
import { programCache, type LoadedProgram, type ProgramLines } from './loaded-program.ts';

export const UNRECOGNISED = 0;
/** The kind of a line that the parser has yet to read. Its time is NaN. */
export const UNDECIDED = 31;
const WITHOUT_LEVEL = 1 + NO_LEVEL;

export interface HeaderFilter {
  levels: LevelSet;
  range: Range | null;
}

const headerProgramOf = programCache((parser) => parser.headerProgram());

/** The headers (time and level) of a window's first lines, matched by the addon or, on a cache miss, by the parser. */
export class LineHeaders {
  count = 0;
  /** NaN for none. */
  times = new Float64Array(0);
  /** `UNRECOGNISED`, `UNDECIDED`, or 1 plus the level's code. */
  kinds = new Uint8Array(0);
  /** In a source with several formats, each line's `formatIndex`. */
  formats = new Uint8Array(0);

  /** For several formats: the headers that one of them finds, and 1 for each line that needs no other format. */
  #single: LineHeaders | undefined;
  #decided = new Uint8Array(0);

  /** The lines hold no ANSI code. */
  read(lines: ProgramLines, count: number, parser: Parser): void {
    if (parser.formats.length === 1) this.#readSingle(lines, count, parser);
    else if (parser.singleParsers.length > 0 && addon() && count >= thresholds.minProgramLines)
      this.#readMixed(lines, count, parser);
  }

  /** Runs each format's program in turn on the lines still undecided, and chooses among them as `MixedSyntax` does. */
  #readMixed(lines: ProgramLines, count: number, parser: Parser): void {
    const single = (this.#single ??= new LineHeaders());
    this.#ensureCapacity(count);
    single.#ensureCapacity(count);
    const { times, kinds, formats } = this;
    const decided = this.#decided.fill(0, 0, count);
    kinds.fill(UNRECOGNISED, 0, count);
    times.fill(NaN, 0, count);
    for (const own of parser.singleParsers) {
      if (!decided.subarray(0, count).includes(0)) break;
      const formatIndex = parser.formats.findIndex(({ title }) => title === own.formats[0]!.title);
      single.count = 0;
      single.#readSingle(lines, count, own, decided);
      for (let line = 0; line < count; line++) {
        if (decided[line] === 1) continue;
        if (line >= single.count) single.#parseWithoutAddon(lines, line, own);
        const kind = single.kinds[line]!;
        if (kind === UNRECOGNISED || (kind === WITHOUT_LEVEL && kinds[line] !== UNRECOGNISED)) continue;
        if (Number.isNaN(single.times[line])) {
          this.#parseWithoutAddon(lines, line, parser);
          formats[line] = parser.formatIndex;
          decided[line] = 1;
        } else {
          times[line] = single.times[line]!;
          kinds[line] = kind;
          formats[line] = formatIndex;
          decided[line] = kind === WITHOUT_LEVEL ? 0 : 1;
        }
      }
    }
    this.count = count;
  }

  #parseWithoutAddon(lines: ProgramLines, line: number, parser: Parser): void {
    const { bytes, breaks } = lines;
    const start = breaks[line]! + 1;
    parser.startsEntry(bytes, start, withoutReturn(bytes, start, breaks[line + 1]!), lines.offsetOf(line), false);
    this.#store(line, parser);
  }

  #readSingle(lines: ProgramLines, count: number, parser: Parser, skipped?: Uint8Array): void {
    const native = addon();
    const program = native && count >= thresholds.minProgramLines ? headerProgramOf(parser, native) : null;
    if (native && program) this.readWith(native, program, lines, count, skipped);
  }

  readWith(native: Addon, program: LoadedProgram, lines: ProgramLines, count: number, skipped?: Uint8Array): void {
    const { bytes, breaks } = lines;
    if (!program.prepareFor(lines.offsetOf(0) - 1, lines.offsetOf(count) - 1)) return;
    this.#ensureCapacity(count);
    this.count = native.matchHeaders(
      bytes,
      breaks,
      count,
      program.handle,
      this.times,
      this.kinds,
      (_request, _conditionIndex, line) => this.#parseLine(lines, line, program),
      skipped,
    );
  }

  #ensureCapacity(count: number): void {
    if (this.times.length >= count) return;
    this.times = new Float64Array(2 * count);
    this.kinds = new Uint8Array(2 * count);
    this.formats = new Uint8Array(2 * count);
    this.#decided = new Uint8Array(2 * count);
  }

  /** For a line that the addon could not decide. */
  #parseLine(lines: ProgramLines, line: number, program: LoadedProgram): void {
    program.parseAndCache(lines, line);
    this.#store(line, program.parser);
  }

  #store(line: number, parser: Parser): void {
    this.times[line] = parser.time;
    this.kinds[line] = parser.recognised ? 1 + parser.level : UNRECOGNISED;
  }

  isKnown(line: number): boolean {
    return line < this.count && this.kinds[line] !== UNDECIDED;
  }

  /** The first line from `line` on that may start an entry whose header matches, or else `count`. */
  nextMatching(line: number, { levels, range }: HeaderFilter): number {
    const { kinds, times, count } = this;
    const matchingKinds = (levels << 1) | (1 << UNDECIDED);
    for (let at = line; at < count; at++) {
      if (((matchingKinds >> kinds[at]!) & 1) === 0) continue;
      if (isInRange(times[at]!, range) || Number.isNaN(times[at])) return at;
    }
    return count;
  }

  /** Leaves a line's header in the parser, as reading the line would, and says whether it starts an entry. */
  restore(line: number, parser: Parser): boolean {
    const kind = this.kinds[line]!;
    parser.time = this.times[line]!;
    parser.level = kind === UNRECOGNISED ? NO_LEVEL : kind - 1;
    return (parser.recognised = kind !== UNRECOGNISED);
  }
}
