import { NO_LEVEL } from '../../../../shared/entry/level.ts';
import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { LevelSet } from '../../../../shared/query/level-sets.ts';
import { isInRange, type Range } from '../../../../shared/time/micros.ts';
import { addon } from '../../io/bytes/addon.ts';
import { thresholds } from '../../io/bytes/thresholds.ts';
import { programCache, type LoadedProgram, type ProgramLines } from './loaded-program.ts';

export const UNRECOGNISED = 0;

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
  /** `UNRECOGNISED`, or 1 plus the level's code. */
  kinds = new Uint8Array(0);

  /** The lines hold no ANSI code. */
  read(lines: ProgramLines, count: number, parser: Parser): void {
    const { bytes, breaks, base } = lines;
    const native = addon();
    const program = native && count >= thresholds.minProgramLines ? headerProgramOf(parser, native) : null;
    if (!native || !program?.prepareFor(base + breaks[0]!, base + breaks[count]!)) return;
    this.#ensureCapacity(count);
    this.count = native.matchHeaders(
      bytes,
      breaks,
      count,
      program.handle,
      this.times,
      this.kinds,
      (_request, _conditionIndex, line) => this.#parseLine(lines, line, program, parser),
    );
  }

  #ensureCapacity(count: number): void {
    if (this.times.length >= count) return;
    this.times = new Float64Array(2 * count);
    this.kinds = new Uint8Array(2 * count);
  }

  /** For a line that the addon could not decide. */
  #parseLine(lines: ProgramLines, line: number, program: LoadedProgram, parser: Parser): void {
    program.parseAndCache(lines, line);
    this.times[line] = parser.time;
    this.kinds[line] = parser.recognised ? 1 + parser.level : UNRECOGNISED;
  }

  /** The first line from `line` on that starts an entry with a matching header, or else `count`. */
  nextMatching(line: number, { levels, range }: HeaderFilter): number {
    const { kinds, times, count } = this;
    const matchingKinds = levels << 1;
    for (let at = line; at < count; at++) {
      if (((matchingKinds >> kinds[at]!) & 1) === 0) continue;
      if (isInRange(times[at]!, range)) return at;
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
