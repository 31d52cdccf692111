// The index's hot loops.
import { LEVEL_CODES } from '../../../../shared/entry/level.ts';
import { MAX_FORMATS } from '../../../../shared/format/definition/parse-settings.ts';
import type { Parser } from '../../../../shared/format/parse/parser.ts';
import { BY_ALTERNATE, BY_LEVEL } from './block-summary.ts';
import { UNDECIDED, UNRECOGNISED } from './line-headers.ts';
import { LineWindow } from './line-window.ts';
import type { SourceSpec } from './source-spec.ts';
import { noteIfRecord } from './unmatched-offsets.ts';

const window = new LineWindow();

/** Summarises the lines that start in `[from, until)`. */
export function summarise(spec: SourceSpec, parser: Parser, from: number, until: number, summary: Float64Array): void {
  window.load(spec.extent, parser, from, until);
  window.readAllHeaders();
  summariseWindow(spec, parser, summary);
}

const byLevel = new Int32Array(LEVEL_CODES);
const byFormat = new Int32Array(MAX_FORMATS);

function summariseWindow(spec: SourceSpec, parser: Parser, summary: Float64Array): void {
  let firstLine = -1;
  let timed = 0;
  let stepsBack = 0;
  let unmatched = 0;
  let first = NaN;
  let last = NaN;
  let earliest = Infinity;
  let latest = -Infinity;
  byLevel.fill(0);
  byFormat.fill(0);
  const isMixed = parser.formats.length > 1;
  const { kinds, times, formats, count: knownLines } = window.headers;
  for (let line = 0, count = window.ownLines; line < count; line++) {
    let time: number;
    if (line < knownLines && kinds[line] !== UNRECOGNISED && kinds[line] !== UNDECIDED) {
      byLevel[kinds[line]! - 1]!++;
      if (isMixed) byFormat[formats[line]!]!++;
      time = times[line]!;
    } else {
      const starts = window.startsEntry(line);
      if (!parser.recognised && window.isUnmatched(line)) {
        unmatched++;
        noteIfRecord(spec.unmatchedOffsets, window, line, parser);
      }
      if (!starts) continue;
      byLevel[parser.level]!++;
      if (isMixed && parser.recognised) byFormat[parser.formatIndex]!++;
      time = parser.time;
    }
    if (firstLine < 0) firstLine = line;
    if (Number.isNaN(time)) continue;
    if (timed++ === 0) first = time;
    if (time < last) stepsBack++;
    if (time < earliest) earliest = time;
    if (time > latest) latest = time;
    last = time;
  }
  const entries = byLevel.reduce((sum, count) => sum + count, 0);
  const firstOffset = firstLine < 0 ? NaN : window.offsetOf(firstLine);
  summary.set([firstOffset, entries, window.numberedLines, timed, earliest, latest, first, last, stepsBack, unmatched]);
  summary.set(byLevel, BY_LEVEL);
  summary.set(byFormat.subarray(1), BY_ALTERNATE);
}
