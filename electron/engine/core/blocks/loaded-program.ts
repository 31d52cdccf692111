import { LEVEL_TRIE } from '../../../../shared/entry/level-words.ts';
import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { HeaderProgram } from '../../../../shared/format/parse/matcher/header-program.ts';
import { withoutReturn } from '../../../../shared/text/codec.ts';
import { MINUTE } from '../../../../shared/time/micros.ts';
import { varyingDigits } from '../../../../shared/time/varying-digits.ts';
import type { Addon, ProgramHandle } from '../../io/bytes/addon.ts';

/** Lines in memory with no ANSI code. Line `n` runs from `breaks[n] + 1` up to `breaks[n + 1]`. */
export interface ProgramLines {
  readonly bytes: Uint8Array;
  readonly breaks: Int32Array;
  /** Where in the source the line starts. */
  offsetOf(line: number): number;
}

/** In the order of `ParsedLine` in native/matcher/timestamp-cache.h. */
const parsedLine = new Float64Array(10);

/** One parser's program in the addon, with its caches of timestamps and levels. */
export class LoadedProgram {
  readonly handle: ProgramHandle;
  readonly parser: Parser;

  readonly #native: Addon;
  readonly #program: HeaderProgram;
  /** The cached timestamps come from lines between these offsets. */
  #from = Infinity;
  #until = -Infinity;

  constructor(native: Addon, program: HeaderProgram, parser: Parser) {
    this.#native = native;
    this.#program = program;
    this.parser = parser;
    this.handle = native.loadProgram(program.code, program.tables, LEVEL_TRIE);
  }

  /** Clears the caches unless they are valid for this range too. False if equal timestamps in it may be different times. */
  prepareFor(from: number, until: number): boolean {
    this.#from = Math.min(this.#from, from);
    this.#until = Math.max(this.#until, until);
    if (this.parser.isClockConstantBetween(this.#from, this.#until)) return true;
    this.#native.clearParseCache(this.handle);
    this.#from = from;
    this.#until = until;
    return this.parser.isClockConstantBetween(from, until);
  }

  /** Parses a line that the addon could not decide, and adds its timestamp or level to the program's caches. */
  parseAndCache(lines: ProgramLines, line: number): void {
    const { bytes, breaks } = lines;
    const offset = lines.offsetOf(line);
    const { parser } = this;
    const start = breaks[line]! + 1;
    parser.startsEntry(bytes, start, withoutReturn(bytes, start, breaks[line + 1]!), offset, false);
    const { timestamp, time } = parser;
    if (!parser.isCacheable) return;
    const digits = Number.isNaN(time) ? null : varyingDigits(timestamp, bytes, this.#program.timestampTraits);
    const hasMinutes = digits !== null && digits.minutesAt >= 0 && parser.isHourWithoutTransition(offset);
    parsedLine[0] = parser.recognised ? parser.level : -1;
    parsedLine[1] = digits ? time - digits.micros - (hasMinutes ? digits.minutes * MINUTE : 0) : NaN;
    parsedLine[2] = digits ? timestamp.start : -1;
    parsedLine[3] = timestamp.end;
    parsedLine[4] = timestamp.bound;
    parsedLine[5] = hasMinutes ? digits.minutesAt : -1;
    parsedLine[6] = digits?.secondsAt ?? -1;
    parsedLine[7] = digits?.fractionAt ?? -1;
    parsedLine[8] = digits?.maxTensDigit ?? 0;
    parsedLine[9] = this.#program.tableAfter(timestamp.end < timestamp.bound ? bytes[timestamp.end]! : 32);
    this.#native.cacheParsedLine(this.handle, bytes, parsedLine);
  }
}

/** Gives each parser's program of one kind, which is written and loaded when first needed. Null if it has none. */
export function programCache(write: (parser: Parser) => HeaderProgram | null) {
  const programs = new WeakMap<Parser, LoadedProgram | null>();
  return (parser: Parser, native: Addon): LoadedProgram | null => {
    let loaded = programs.get(parser);
    if (loaded === undefined) {
      const program = write(parser);
      programs.set(parser, (loaded = program && new LoadedProgram(native, program, parser)));
    }
    return loaded;
  };
}
