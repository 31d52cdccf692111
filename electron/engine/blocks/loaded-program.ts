import { LEVEL_TRIE } from '../../../shared/entry/level-words.ts';
import type { Parser } from '../../../shared/format/parser.ts';
import type { HeadProgram } from '../../../shared/format/pattern/head-program.ts';
import { secondsOf } from '../../../shared/time/stamp-seconds.ts';
import type { Addon, ProgramHandle } from '../bytes/addon.ts';

/** Writing a program costs more than reading a few lines. */
export const LEAST_LINES_FOR_A_PROGRAM = 200;
/** A stop costs about three lines in JavaScript, so a log whose stamps are minutes apart is better read there. */
const FREE_STOPS = 40;
const LEAST_LINES_A_STOP = 4;

export const mayStopAgain = (stops: number, lines: number): boolean => stops < FREE_STOPS + lines / LEAST_LINES_A_STOP;

/** In the order of `Lesson` in native/learnt.h. */
const lesson = new Float64Array(9);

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

  /** Of the line at which the program stopped, and which the parser has just read. */
  teach(bytes: Uint8Array): void {
    const { stamp, time, level, recognised, isTypical } = this.#parser;
    if (!isTypical) return;
    const isUsable = !Number.isNaN(time) && (!stamp.isEpoch || this.#program.learnsEpochs);
    const seconds = isUsable ? secondsOf(stamp, bytes) : null;
    lesson[0] = recognised ? level : -1;
    lesson[1] = time - (seconds?.micros ?? NaN);
    lesson[2] = seconds ? stamp.start : -1;
    lesson[3] = stamp.end;
    lesson[4] = stamp.bound;
    lesson[5] = seconds?.secondsAt ?? -1;
    lesson[6] = seconds?.fractionAt ?? -1;
    lesson[7] = this.#program.tableAfter(stamp.end < stamp.bound ? bytes[stamp.end]! : 32);
    lesson[8] = seconds?.mostTens ?? 0;
    this.#native.teach(this.handle, bytes, lesson);
  }
}
