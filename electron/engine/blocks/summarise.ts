// The index's hot loops.
import { LEVEL_CODES } from '../../../shared/entry/level.ts';
import type { Parser } from '../../../shared/format/parser.ts';
import { withoutReturn } from '../../../shared/text/codec.ts';
import { READ_LINE, addon, type Answer } from '../bytes/addon.ts';
import { BackOff } from './back-off.ts';
import { BY_LEVEL } from './block-summary.ts';
import { LineHeads, UNRECOGNISED, headProgramOf } from './line-heads.ts';
import { LineWindow } from './line-window.ts';
import { MOST_PLAIN_LINES, plainBlock, plainRunFrom } from './plain-blocks.ts';
import type { SourceSpec } from './source-spec.ts';

const window = new LineWindow();
const plainHeads = new LineHeads();
const plainRuns = new BackOff();
const strays = new Int32Array(MOST_PLAIN_LINES);

/** Summarises the lines that start in `[from, until)`, and perhaps the task's next blocks. Returns how far it got. */
export function summarise(spec: SourceSpec, parser: Parser, from: number, until: number, rows: Float64Array): number {
  const blocks = plainRuns.isDue ? summarisePlainRun(spec, parser, from, rows) : 0;
  if (blocks > 0) return from + blocks * spec.geometry.blockBytes;
  window.load(spec.extent, parser, from, until);
  window.readAllHeads();
  summariseWindow(parser, rows);
  return until;
}

function countUnmatched(parser: Parser, strayCount: number): number {
  const { bytes, breaks } = plainBlock;
  let unmatched = 0;
  parser.recognised = false;
  for (let i = 0; i < strayCount; i++) {
    const start = breaks[strays[i]!]! + 1;
    if (parser.isUnmatched(bytes, start, withoutReturn(bytes, start, breaks[strays[i]! + 1]!), false)) unmatched++;
  }
  return unmatched;
}

/** Returns how many blocks the addon has done. */
function summarisePlainRun(spec: SourceSpec, parser: Parser, from: number, rows: Float64Array): number {
  const native = addon();
  const run = native && plainRunFrom(spec, from);
  if (!run) return 0;
  const [, , , length] = run;
  const program = headProgramOf(parser, native);
  if (!program?.turnTo(from, from + length)) return 0;
  plainHeads.makeRoom(MOST_PLAIN_LINES);
  const answer: Answer = (question, _which, number, base) =>
    question === READ_LINE
      ? plainHeads.readLine({ ...plainBlock, base }, number, program, parser)
      : countUnmatched(parser, number);
  const done = native.summariseBlocks(...run, program.handle, plainHeads.times, plainHeads.kinds, strays, answer, rows);
  plainRuns.note(done > 0);
  return done;
}

const byLevel = new Int32Array(LEVEL_CODES);

function summariseWindow(parser: Parser, summary: Float64Array): void {
  let firstLine = -1;
  let stamped = 0;
  let stepsBack = 0;
  let unmatched = 0;
  let first = NaN;
  let last = NaN;
  let earliest = Infinity;
  let latest = -Infinity;
  byLevel.fill(0);
  const { kinds, times, count: knownLines } = window.heads;
  for (let line = 0, count = window.ownLines; line < count; line++) {
    let time: number;
    if (line < knownLines && kinds[line] !== UNRECOGNISED) {
      byLevel[kinds[line]! - 1]!++;
      time = times[line]!;
    } else {
      const starts = window.startsEntry(line);
      if (!parser.recognised && window.isUnmatched(line)) unmatched++;
      if (!starts) continue;
      byLevel[parser.level]!++;
      time = parser.time;
    }
    if (firstLine < 0) firstLine = line;
    if (Number.isNaN(time)) continue;
    if (stamped++ === 0) first = time;
    if (time < last) stepsBack++;
    if (time < earliest) earliest = time;
    if (time > latest) latest = time;
    last = time;
  }
  const entries = byLevel.reduce((sum, count) => sum + count, 0);
  const firstOffset = firstLine < 0 ? NaN : window.offsetOf(firstLine);
  summary.set([
    firstOffset,
    entries,
    window.numberedLines,
    stamped,
    earliest,
    latest,
    first,
    last,
    stepsBack,
    unmatched,
  ]);
  summary.set(byLevel, BY_LEVEL);
}
