import { NO_LEVEL } from '../../../shared/entry/level.ts';
import type { Parser } from '../../../shared/format/parser.ts';
import { addon, type Addon } from '../bytes/addon.ts';
import type { LineWindow } from './line-window.ts';
import { LEAST_LINES_FOR_A_PROGRAM, LoadedProgram, mayStopAgain } from './loaded-program.ts';

export const UNRECOGNISED = 0;

const programs = new WeakMap<Parser, LoadedProgram | null>();

function programOf(parser: Parser, native: Addon): LoadedProgram | null {
  let loaded = programs.get(parser);
  if (loaded === undefined) {
    const program = parser.headProgram();
    programs.set(parser, (loaded = program && new LoadedProgram(native, program, parser)));
  }
  return loaded;
}

/** The times and levels of a window's first lines, as the addon and the parser have told them between them. */
export class LineHeads {
  count = 0;
  /** NaN for none. */
  times = new Float64Array(0);
  /** `UNRECOGNISED`, or 1 plus the level's code. */
  kinds = new Uint8Array(0);

  read(window: LineWindow, parser: Parser): void {
    const { bytes, breaks, ownLines, base, length } = window;
    const native = addon();
    const program = native && ownLines >= LEAST_LINES_FOR_A_PROGRAM ? programOf(parser, native) : null;
    if (!native || !program?.turnTo(base, base + length)) return;
    if (this.times.length < ownLines) {
      this.times = new Float64Array(2 * ownLines);
      this.kinds = new Uint8Array(2 * ownLines);
    }
    const { times, kinds } = this;
    let line = 0;
    for (let stops = 0; line < ownLines && mayStopAgain(stops, line); stops++) {
      line = native.readHeads(bytes, breaks, ownLines, times, kinds, program.handle, line);
      if (line === ownLines) break;
      window.startsEntry(line);
      program.teach(bytes);
      times[line] = parser.time;
      kinds[line++] = parser.recognised ? 1 + parser.level : UNRECOGNISED;
    }
    this.count = line;
  }

  /** Leaves a line's head in the parser, as reading the line would, and says whether it starts an entry. */
  recall(line: number, parser: Parser): boolean {
    const kind = this.kinds[line]!;
    parser.time = this.times[line]!;
    parser.level = kind === UNRECOGNISED ? NO_LEVEL : kind - 1;
    return (parser.recognised = kind !== UNRECOGNISED);
  }
}
