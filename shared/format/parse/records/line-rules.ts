import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import type { Codec } from '../../../text/codec.ts';
import type { Format, Multiline } from '../../definition/format.ts';
import { isBlank, startsUnindented, type Span } from '../core/line-text.ts';
import { boundedExpression } from '../../../regex/bounded-expression.ts';
import { hasOwnTime } from '../../definition/parse-settings.ts';
import type { VerbatimParts, Syntax } from '../core/syntax.ts';
import { isTraceLine } from '../core/trace-lines.ts';
import { OpenRecordSearch } from './open-record-search.ts';
import {
  followingText,
  remainingText,
  textOf,
  type Lines,
  type LinesFieldReader,
  type Structure,
} from '../core/structure.ts';

/** An entry that has no end line within this many bytes is closed by the next header line. */
const MAX_LOOKBACK_BYTES = 256 * 1024;

const reads = (syntax: Syntax, { bytes, start, end }: Span): boolean => syntax.readHeader(bytes, start, end);

/**
 * Joins the lines of a single-line syntax into entries by the format's `multiline` rule. A header may take two lines.
 */
export class LineRules implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  messageIsRecord = false;
  readonly escapesText: boolean;
  readonly decodeMarkers = [];

  readonly #format: Format;
  readonly #syntax: Syntax;
  readonly #second: Syntax | null;
  readonly #codec: Codec;
  readonly #timed: boolean;
  readonly #mode: Multiline['mode'];
  /** The mode's `match` or `end`. */
  readonly #marker: { test(text: string): boolean } | null;
  readonly #isEndIncluded: boolean;
  readonly #entryAbove = new OpenRecordSearch((line) => this.#isOpenAfter(line), MAX_LOOKBACK_BYTES);

  constructor(format: Format, syntax: Syntax, second: Syntax | null, codec: Codec) {
    const multiline = format.multiline ?? { mode: 'start' };
    this.#format = format;
    this.#syntax = syntax;
    this.#second = second;
    this.#codec = codec;
    this.#timed = hasOwnTime(format);
    this.#mode = multiline.mode;
    const marker = 'match' in multiline ? multiline.match : 'end' in multiline ? multiline.end : null;
    this.#marker = marker === null ? null : format.file === undefined ? new RegExp(marker) : boundedExpression(marker);
    this.#isEndIncluded = multiline.mode === 'until' && multiline.inclusive !== false;
    this.escapesText = syntax.escapesText;
  }

  get format(): Format {
    return this.#syntax.format ?? this.#format;
  }

  readHeader(lines: Lines): boolean {
    const isHeader = reads(this.#syntax, lines);
    const starts = this.#starts(lines, isHeader);
    // Checking the lines above has overwritten the syntax's state, so parse this line again.
    if (isHeader && this.#mode === 'until') reads(this.#syntax, lines);
    this.recognised = isHeader;
    this.timestamped = isHeader && this.#syntax.timestamped;
    this.level = isHeader ? this.#syntax.level : NO_LEVEL;
    if (isHeader && starts && this.#movesToSecond(lines) && this.#second!.level !== NO_LEVEL)
      this.level = this.#second!.level;
    return starts;
  }

  isUnmatched(lines: Lines): boolean {
    if (!startsUnindented(lines) || this.#isMarked(lines) || isTraceLine(lines, this.#codec)) return false;
    if (this.#mode === 'until' && this.#entryAbove.isOpen(lines)) return false;
    return !(this.#second && reads(this.#second, lines) && lines.previous() && reads(this.#syntax, lines));
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    this.messageIsRecord = false;
    if (!reads(this.#syntax, lines)) return remainingText(lines, this.#codec);
    let message = this.#syntax.readBody(lines.bytes, lines.start, lines.end, fields);
    this.messageIsRecord = this.#syntax.messageIsRecord === true;
    if (this.#movesToSecond(lines)) message = this.#second!.readBody(lines.bytes, lines.start, lines.end, fields);
    else lines.rewind();
    const rest = followingText(lines, this.#codec);
    return rest === '' ? message : message.replace(/\r?\n$/, '') + rest;
  }

  fieldReader(name: string): LinesFieldReader {
    const read = this.#syntax.fieldReader(name);
    return ({ bytes, start, end }) => read(bytes, start, end);
  }

  verbatimParts(field: string): VerbatimParts {
    const parts = [this.#syntax.verbatimParts(field), this.#second?.verbatimParts(field)];
    if (parts.includes('nothing')) return 'nothing';
    return parts.includes('value') ? 'value' : 'name and value';
  }

  #starts(lines: Lines, isHeader: boolean): boolean {
    switch (this.#mode) {
      case 'start':
        return this.#timed ? isHeader : startsUnindented(lines);
      case 'indented':
        return startsUnindented(lines);
      case 'none':
        return !isBlank(lines);
      case 'while':
        return !isBlank(lines) && !this.#isMarked(lines);
      case 'until':
        if (isBlank(lines)) return false;
        return (!this.#isEndIncluded && this.#isMarked(lines)) || (isHeader && !this.#entryAbove.isOpen(lines));
    }
  }

  #isMarked(line: Span): boolean {
    return this.#marker !== null && this.#marker.test(textOf(line, this.#codec));
  }

  /** With `inclusive: false`, the end line begins the next entry, and opens it if it is also a header line. */
  #isOpenAfter(line: Span): boolean | null {
    const isHeader = !isBlank(line) && reads(this.#syntax, line);
    if (this.#isMarked(line)) return isHeader && !this.#isEndIncluded;
    return isHeader ? true : null;
  }

  #movesToSecond(lines: Lines): boolean {
    return this.#second !== null && lines.next() && reads(this.#second, lines);
  }
}
