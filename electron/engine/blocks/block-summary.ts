// What the index keeps of a block, as a row of doubles:
//
//   0 first entry's offset   1 entries   2 lines   3 stamped entries   4 earliest time   5 latest time
//   6 first time   7 last time   8 steps back in time   9 unmatched lines   10… entries for each level code
//
// Without stamps, the earliest time is +∞, the latest −∞, and the first and last are NaN.
import { LEVEL_CODES } from '../../../shared/entry/level.ts';
import type { Parser } from '../../../shared/format/parser.ts';
import { addon } from '../bytes/addon.ts';
import { UNRECOGNISED } from './line-heads.ts';
import type { LineWindow } from './line-window.ts';

const FIRST_OFFSET = 0;
export const ENTRIES = 1;
export const LINES = 2;
export const STAMPED = 3;
export const EARLIEST = 4;
export const LATEST = 5;
export const FIRST_TIME = 6;
export const LAST_TIME = 7;
export const STEPS_BACK = 8;
/** Lines that the format has no place for. */
export const UNMATCHED = 9;
export const BY_LEVEL = 10;
export const SUMMARY_LENGTH = BY_LEVEL + LEVEL_CODES;

export function emptySummary(): Float64Array {
  const summary = new Float64Array(SUMMARY_LENGTH);
  summary[FIRST_OFFSET] = summary[FIRST_TIME] = summary[LAST_TIME] = NaN;
  summary[EARLIEST] = Infinity;
  summary[LATEST] = -Infinity;
  return summary;
}

/** Makes `total` the summary of its own bytes followed by those of the row at `at`. */
export function appendSummary(total: Float64Array, rows: Float64Array, at: number): void {
  if (rows[at + FIRST_TIME]! < total[LAST_TIME]!) total[STEPS_BACK]!++;
  if (Number.isNaN(total[FIRST_OFFSET])) total[FIRST_OFFSET] = rows[at + FIRST_OFFSET]!;
  if (Number.isNaN(total[FIRST_TIME])) total[FIRST_TIME] = rows[at + FIRST_TIME]!;
  if (rows[at + STAMPED]! > 0) total[LAST_TIME] = rows[at + LAST_TIME]!;
  total[EARLIEST] = Math.min(total[EARLIEST]!, rows[at + EARLIEST]!);
  total[LATEST] = Math.max(total[LATEST]!, rows[at + LATEST]!);
  for (let column = ENTRIES; column <= STAMPED; column++) total[column]! += rows[at + column]!;
  for (let column = STEPS_BACK; column < SUMMARY_LENGTH; column++) total[column]! += rows[at + column]!;
}

/** Summarises the window's own lines into `summary`. */
export function summarise(window: LineWindow, parser: Parser, summary: Float64Array): void {
  window.readAllHeads();
  // A source's first line starts an entry whatever it holds, which the addon does not know.
  if (window.heads.count === window.ownLines && window.ownLines > 0 && window.startOf(0) > 0)
    tallyHeads(window, summary);
  else summariseLines(window, parser, summary);
}

/** `Tally` in native/tally.h: the columns from `STAMPED` through `STEPS_BACK`, then a count for each kind of line. */
const tally = new Float64Array(22);
const TALLIED_TIMES = tally.subarray(0, 6);
const TALLIED_UNRECOGNISED = 6 + UNRECOGNISED;
const TALLIED_LEVELS = tally.subarray(7, 7 + LEVEL_CODES);
let strays = new Int32Array(0);

function tallyHeads(window: LineWindow, summary: Float64Array): void {
  const { bytes, breaks, ownLines, heads } = window;
  if (strays.length < ownLines) strays = new Int32Array(2 * ownLines);
  const strayCount = addon()!.tallyHeads(bytes, breaks, ownLines, heads.times, heads.kinds, tally, strays);
  let unmatched = 0;
  for (let i = 0; i < strayCount; i++) if (window.isUnmatched(strays[i]!)) unmatched++;
  let firstLine = 0;
  while (firstLine < ownLines && heads.kinds[firstLine] === UNRECOGNISED) firstLine++;
  summary[FIRST_OFFSET] = firstLine < ownLines ? window.offsetOf(firstLine) : NaN;
  summary[ENTRIES] = ownLines - tally[TALLIED_UNRECOGNISED]!;
  summary[LINES] = window.numberedLines;
  summary.set(TALLIED_TIMES, STAMPED);
  summary[UNMATCHED] = unmatched;
  summary.set(TALLIED_LEVELS, BY_LEVEL);
}

const byLevel = new Int32Array(LEVEL_CODES);

function summariseLines(window: LineWindow, parser: Parser, summary: Float64Array): void {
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
