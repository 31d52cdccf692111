import { LEVEL_TRIE } from '../../../shared/entry/level-words.ts';
import type { Parser } from '../../../shared/format/parser.ts';
import type { HeadProgram } from '../../../shared/format/pattern/head-program.ts';
import { withoutReturn } from '../../../shared/text/codec.ts';
import { MINUTE } from '../../../shared/time/micros.ts';
import { varyingDigits } from '../../../shared/time/varying-digits.ts';
import type { Addon, ProgramHandle } from '../bytes/addon.ts';

/** Lines in memory with no ANSI code. Line `n` runs from `breaks[n] + 1` up to `breaks[n + 1]`; `bytes[0]` is at `base`. */
export interface ProgramLines {
  readonly bytes: Uint8Array;
  readonly breaks: Int32Array;
  readonly base: number;
}

/** In the order of `Lesson` in native/stamps.h. */
const lesson = new Float64Array(10);

/** One parser's program in the addon, with what it has been taught so far. */
export class LoadedProgram {
  readonly handle: ProgramHandle;

  readonly #native: Addon;
  readonly #program: HeadProgram;
  readonly #parser: Parser;
  /** The lessons come from lines between these offsets. */
  #from = Infinity;
  #until = -Infinity;

  constructor(native: Addon, program: HeadProgram, parser: Parser) {
    this.#native = native;
    this.#program = program;
    this.#parser = parser;
    this.handle = native.loadProgram(program.code, program.tables, LEVEL_TRIE);
  }

  /** Makes ready for the lines between these offsets. False if equal stamps among them may be different times. */
  turnTo(from: number, until: number): boolean {
    this.#from = Math.min(this.#from, from);
    this.#until = Math.max(this.#until, until);
    if (this.#parser.isSteady(this.#from, this.#until)) return true;
    this.#native.forget(this.handle);
    this.#from = from;
    this.#until = until;
    return this.#parser.isSteady(from, until);
  }

  /** Has the parser read the line that the program asks about, and tells the program what it found. */
  learnFrom({ bytes, breaks, base }: ProgramLines, line: number): void {
    const parser = this.#parser;
    const start = breaks[line]! + 1;
    parser.startsEntry(bytes, start, withoutReturn(bytes, start, breaks[line + 1]!), base + start, false);
    const { stamp, time } = parser;
    if (!parser.isTypical) return;
    const digits = Number.isNaN(time) ? null : varyingDigits(stamp, bytes, this.#program.stampTraits);
    const hasMinutes = digits !== null && digits.minutesAt >= 0 && parser.isHourEven(base + start);
    lesson[0] = parser.recognised ? parser.level : -1;
    lesson[1] = digits ? time - digits.micros - (hasMinutes ? digits.minutes * MINUTE : 0) : NaN;
    lesson[2] = digits ? stamp.start : -1;
    lesson[3] = stamp.end;
    lesson[4] = stamp.bound;
    lesson[5] = hasMinutes ? digits.minutesAt : -1;
    lesson[6] = digits?.secondsAt ?? -1;
    lesson[7] = digits?.fractionAt ?? -1;
    lesson[8] = digits?.mostTens ?? 0;
    lesson[9] = this.#program.tableAfter(stamp.end < stamp.bound ? bytes[stamp.end]! : 32);
    this.#native.teach(this.handle, bytes, lesson);
  }
}

/** Gives each parser's program of one kind, which is written and loaded when first asked for. Null if it has none. */
export function programsBy(write: (parser: Parser) => HeadProgram | null) {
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
