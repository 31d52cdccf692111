// Parses some lines of a source with its settings, and warns where they seem to hold more than was found in them.
import { NO_LEVEL, levelOfCode, type LevelCode } from '../../../../shared/entry/level.ts';
import { levelNamed } from '../../../../shared/entry/level-words.ts';
import { INTRODUCES_QUOTE } from '../../../../shared/format/detect/lines/quoted-lines.ts';
import { holdsLevel, holdsTime, looksLikeRecord } from '../../../../shared/format/detect/record-signs.ts';
import type { Span } from '../../../../shared/format/parse/core/line-text.ts';
import type { Parser } from '../../../../shared/format/parse/parser.ts';
import { withoutAnsi } from '../../../../shared/text/ansi.ts';
import { textsWithFlag, type Warning, type WarningCode } from '../../../../shared/warning.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import { LineWindow } from '../blocks/line-window.ts';

const SAMPLE_COUNT = 8;
const SAMPLE_BYTES = 4096;
/** How far above an unmatched line its entry's start is looked for. */
const CONTEXT_BYTES = 2048;
const MAX_LINE_BYTES = 1000;
const MAX_ENTRIES_TESTED = 200;
/** A log seems to hold times or levels when more than half of its entries do, and at least this many. */
const MIN_ENTRIES = 2;

/** After one of these, a warning that the lines seem misread would add nothing. */
const EXPLANATIONS: WarningCode[] = [
  'format-mismatch',
  'time-format-mismatch',
  'records-on-one-line',
  'records-joined',
];

export const isMisreadingExplained = (warnings: readonly Warning[]): boolean =>
  warnings.some(({ code }) => EXPLANATIONS.includes(code));

const window = new LineWindow();

const spanOf = (line: number): Span => ({ bytes: window.bytes, start: window.startOf(line), end: window.endOf(line) });

const textOf = ({ bytes, start, end }: Span, { codec }: Parser): string =>
  withoutAnsi(codec.decode(bytes, start, Math.min(end, start + MAX_LINE_BYTES)));

/** A format may keep lines with its own header as continuations on purpose, as logcat's does with stack frames. */
const hasOwnHeader = (text: string, { formats }: Parser): boolean =>
  formats.some(({ evidence }) => evidence && 'line' in evidence && new RegExp(evidence.line).test(text));

function isJoinedRecord(extent: Extent, parser: Parser, offset: number): boolean {
  window.load(extent, parser, offset - CONTEXT_BYTES, offset + 1);
  const last = window.ownLines - 1;
  // A last line without its line break may be half written.
  if (last < 0 || window.offsetOf(last) !== offset || window.base + window.endOf(last) >= extent.size) return false;
  let level: LevelCode = NO_LEVEL;
  let isQuoted = false;
  for (let line = 0; line < last; line++) {
    const starts = window.startsEntry(line);
    if (starts) level = parser.level;
    const text = textOf(spanOf(line), parser);
    isQuoted = INTRODUCES_QUOTE.test(text.slice(-80)) || (isQuoted && !starts && !/^\s/.test(text));
  }
  if (isQuoted || window.startsEntry(last) || !window.isUnmatched(last)) return false;
  const text = textOf(parser.innerLine ?? spanOf(last), parser);
  return looksLikeRecord(text, (word) => levelOfCode(level) === levelNamed(word)) && !hasOwnHeader(text, parser);
}

/** Warns if one of the lines at these offsets looks like a record, yet continues the entry above it. */
export function joinedRecordWarning(extent: Extent, parser: Parser, offsets: readonly number[]): Warning | null {
  const offset = offsets.toSorted((a, b) => a - b).find((each) => isJoinedRecord(extent, parser, each));
  if (offset === undefined) return null;
  const problem =
    'Some lines look like records but fit no format, so they are part of the entry above, without their own time or level.';
  return {
    code: 'records-joined',
    message: `${problem} See them with -q is:unmatched, and describe them in a format file.`,
    messageWithoutFlag: `${problem} A custom format can describe them.`,
    data: { offset },
  };
}

function sampleOffsets({ start, size }: Extent, parser: Parser): number[] {
  // A line in a structure may depend on one gigabytes before it, as a W3C log's rows do on their header.
  const stride = parser.hasStructure ? SAMPLE_BYTES : Math.max(SAMPLE_BYTES, Math.ceil((size - start) / SAMPLE_COUNT));
  return Array.from({ length: SAMPLE_COUNT }, (_, index) => start + index * stride).filter((from) => from < size);
}

/** Warns if no sampled entry has a time, or none a level, although most seem to hold one. */
export function unrecognisedWarnings(extent: Extent, parser: Parser): Warning[] {
  let hasTimes = false;
  let hasLevels = false;
  const headerLines: string[] = [];
  for (const from of sampleOffsets(extent, parser)) {
    window.load(extent, parser, from, from + SAMPLE_BYTES);
    for (let line = 0; line < window.ownLines; line++) {
      if (!window.startsEntry(line)) continue;
      hasTimes ||= !Number.isNaN(parser.time);
      hasLevels ||= parser.level !== NO_LEVEL;
      if (hasTimes && hasLevels) return [];
      if (headerLines.length < MAX_ENTRIES_TESTED) headerLines.push(textOf(spanOf(line), parser));
    }
  }
  function mostHold(holds: (line: string) => boolean): boolean {
    const count = headerLines.filter(holds).length;
    return count >= MIN_ENTRIES && 2 * count > headerLines.length;
  }
  const warnings: Warning[] = [];
  if (!hasTimes && mostHold(holdsTime)) {
    const text =
      'The lines seem to hold times, but none was recognised, so time ranges miss them. Describe the timestamp';
    warnings.push({ code: 'times-unrecognised', ...textsWithFlag(text, '--time-format or --format'), data: {} });
  }
  if (!hasLevels && mostHold(holdsLevel)) {
    const text =
      'The lines seem to hold levels, but none was recognised, so level queries miss them. Search for the word, or write a custom format';
    warnings.push({ code: 'levels-unrecognised', ...textsWithFlag(text, '--format'), data: {} });
  }
  return warnings;
}
