import type { FieldValue } from '../../../entry/entry.ts';
import { NO_LEVEL, type LevelCode } from '../../../entry/level.ts';
import { addField, valueOfText } from '../core/field-values.ts';
import type { KeyedFormat, Table } from '../../definition/format.ts';
import { compileLevelRule, type LevelReader } from '../core/level-rule.ts';
import { ByteBuilder, hasAt, isBlank, startsUnindented, type Span } from '../core/line-text.ts';
import type { VerbatimParts, SyntaxTools } from '../core/syntax.ts';
import { isTraceLine } from '../core/trace-lines.ts';
import { Cells, endsQuoted, hasQuote } from './cells.ts';
import { SplitTimestamp } from '../syntax/split-timestamp.ts';
import { OpenRecordSearch } from './open-record-search.ts';
import {
  followingText,
  remainingText,
  textOf,
  type Lines,
  type LinesFieldReader,
  type Structure,
} from '../core/structure.ts';

/** A quoted cell is followed back this many bytes at most. Beyond that, a line that looks like a row counts as one. */
const MAX_LOOKBACK_BYTES = 64 * 1024;
const COMMENT = 35;

/** The rows of a CSV or TSV file with a header. */
export class TableRows implements Structure {
  recognised = false;
  timestamped = false;
  level: LevelCode = NO_LEVEL;
  readonly messageIsRecord = false;
  readonly escapesText = false;
  readonly decodeMarkers = [{ text: '""', onlyFor: '"' }];

  readonly #table: Table;
  readonly #tools: SyntaxTools;
  readonly #delimiter: number;
  readonly #header: Uint8Array;
  /** The column index of the date, zone, time, level and message; -1 for none. */
  readonly #date: number;
  readonly #zone: number;
  readonly #time: number;
  readonly #level: number;
  readonly #message: number;
  /** The columns that give a time to a row without one in `#time`. They also stay fields. */
  readonly #fallbackTimes: number[];
  readonly #readLevel: LevelReader;
  readonly #isLevelAField: boolean;
  readonly #cells = new Cells();
  /** The current row joined from several lines, and their number. */
  readonly #row = new ByteBuilder();
  #rowLines = 0;
  #isFallbackTime = false;
  readonly #timestamp: SplitTimestamp;
  readonly #cellAbove = new OpenRecordSearch((line) => this.#isQuotedAfter(line), MAX_LOOKBACK_BYTES);

  constructor({ keys, level }: KeyedFormat, table: Table, tools: SyntaxTools) {
    const columnOf = (names: (string | undefined)[]): number =>
      table.columns.indexOf(names.find((name) => table.columns.includes(name!))!);
    this.#table = table;
    this.#tools = tools;
    this.#delimiter = table.delimiter.charCodeAt(0);
    this.#header = tools.codec.encode(table.header);
    this.#date = columnOf([keys.date]);
    this.#zone = columnOf([keys.zone]);
    this.#timestamp = new SplitTimestamp(tools);
    this.#time = columnOf(keys.time);
    this.#fallbackTimes = keys.time
      .map((name) => columnOf([name]))
      .filter((column) => column >= 0 && column !== this.#time);
    this.#level = columnOf(keys.level);
    this.#isLevelAField = level?.from !== undefined;
    this.#message = columnOf(keys.message);
    this.#readLevel = compileLevelRule(level ?? {}, tools.codec);
  }

  readHeader(lines: Lines): boolean {
    this.recognised = this.timestamped = this.#isFallbackTime = false;
    this.level = NO_LEVEL;
    if (isBlank(lines) || this.#isHeading(lines) || this.#isInCell(lines)) return false;
    const cells = this.#split(lines, 1 + Math.max(this.#date, this.#zone, this.#time, this.#level));
    this.timestamped = this.#readsTimestamp();
    const level = this.#level;
    if (cells.has(level)) this.level = this.#readLevel(cells.bytes, cells.starts[level]!, cells.ends[level]!);
    if (this.timestamped || this.#time < 0) return (this.recognised = true);
    lines.rewind();
    if (lines.bytes[lines.start] === COMMENT) return false;
    const isFull = this.#split(lines, Infinity).count === this.#table.columns.length;
    this.timestamped = this.#isFallbackTime = isFull && this.#fallbackTimes.some((column) => this.#readsCell(column));
    if (this.timestamped) return (this.recognised = true);
    // Text with commas in it can fill the columns too, but would hardly put a level in the right one.
    this.recognised = isFull && (level < 0 || this.level !== NO_LEVEL);
    return this.recognised;
  }

  isUnmatched(lines: Lines): boolean {
    if (!startsUnindented(lines) || lines.bytes[lines.start] === COMMENT || this.#isHeading(lines)) return false;
    return !this.#isInCell(lines) && !isTraceLine(lines, this.#tools.codec);
  }

  readBody(lines: Lines, fields: Map<string, FieldValue>): string {
    const { codec } = this.#tools;
    if (!this.recognised) return remainingText(lines, codec);
    const firstLine = this.#message < 0 ? textOf(lines, codec) : '';
    const cells = this.#split(lines, Infinity);
    const isLevelRead = this.level !== NO_LEVEL && !this.#isLevelAField;
    this.#table.columns.forEach((name, column) => {
      const isRole = this.timestamped && !this.#isFallbackTime && (column === this.#time || column === this.#date);
      if (isRole || column === this.#message || (column === this.#level && isLevelRead)) return;
      if (cells.has(column)) addField(fields, name, valueOfText(cells.text(column, codec)));
    });
    const message = cells.has(this.#message) ? cells.text(this.#message, codec) : firstLine;
    lines.rewind();
    if (this.#message >= 0) for (let line = 1; line < this.#rowLines; line++) lines.next();
    return message + followingText(lines, codec, (line) => line !== this.#table.header);
  }

  fieldReader(name: string): LinesFieldReader {
    const column = this.#table.columns.indexOf(name);
    return (lines) => {
      if (this.#isHeading(lines) || !this.#split(lines, column + 1).has(column)) return undefined;
      return valueOfText(this.#cells.text(column, this.#tools.codec));
    };
  }

  verbatimParts(field: string): VerbatimParts {
    return this.#table.columns.includes(field) ? 'value' : 'name and value';
  }

  decodedText(lines: Lines): string {
    return remainingText(lines, this.#tools.codec).replaceAll('""', '"');
  }

  /** The title, the header, or the header again where files were joined. */
  #isHeading({ bytes, start, end, offset }: Lines): boolean {
    return (
      offset <= this.#table.headerOffset ||
      (end - start === this.#header.length && hasAt(bytes, start, end, this.#header))
    );
  }

  /** A line whose own quotes do not fit ends the cell, so that a row cut off by a crash does not swallow the next. */
  #isInCell(lines: Lines): boolean {
    if (!this.#cellAbove.isOpen(lines)) return false;
    return endsQuoted(lines, this.#delimiter, true) !== null;
  }

  #isQuotedAfter(line: Span): boolean | null {
    if (!hasQuote(line)) return null;
    const asRow = endsQuoted(line, this.#delimiter, false);
    const asRest = endsQuoted(line, this.#delimiter, true);
    // Only doubled quotes, as inside a cell.
    if (asRest === true && asRow !== true) return null;
    if (asRow === null || asRest === null || asRow === asRest) return asRow ?? false;
    // One quote between delimiters may open a cell or close it.
    this.#cells.split(line, this.#delimiter);
    return this.#time < 0 ? this.#cells.starts[0] === line.start : this.#readsTimestamp();
  }

  /** Takes in further lines while one of the wanted cells is open. */
  #split(lines: Lines, wanted: number): Cells {
    const cells = this.#cells;
    const row = this.#row;
    const columns = this.#table.columns.length;
    this.#rowLines = 1;
    cells.split(lines, this.#delimiter, wanted, columns);
    if (!cells.isOpen) return cells;
    row.end = 0;
    row.add(lines.bytes, lines.start, lines.end);
    for (let isOpen: boolean | null = true; isOpen && lines.next(); this.#rowLines++) {
      isOpen = endsQuoted(lines, this.#delimiter, true);
      if (isOpen === null) break;
      row.addLine(lines);
    }
    cells.split(row, this.#delimiter, wanted, columns);
    return cells;
  }

  #readsTimestamp(): boolean {
    const cells = this.#cells;
    const time = this.#time;
    if (!cells.has(time)) return false;
    if (this.#date < 0 && this.#zone < 0) return this.#readsCell(time);
    this.#locate(this.#timestamp.date, this.#date);
    this.#locate(this.#timestamp.zone, this.#zone);
    return this.#timestamp.read(cells.bytes, cells.starts[time]!, cells.ends[time]!) >= 0;
  }

  #readsCell(column: number): boolean {
    const cells = this.#cells;
    return cells.has(column) && this.#tools.readTimestamp(cells.bytes, cells.starts[column]!, cells.ends[column]!) >= 0;
  }

  #locate(range: SplitTimestamp['date'], column: number): void {
    const cells = this.#cells;
    range.start = cells.has(column) ? cells.starts[column]! : 0;
    range.end = cells.has(column) ? cells.ends[column]! : 0;
  }
}
