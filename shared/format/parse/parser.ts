import type { Entry, FieldValue } from '../../entry/entry.ts';
import { NO_LEVEL, levelOfCode, type LevelCode } from '../../entry/level.ts';
import { withoutAnsi } from '../../text/ansi.ts';
import { LINE_FEED, withoutReturn, type Codec } from '../../text/codec.ts';
import { Clock, type ClockSettings } from '../../time/clock.ts';
import type { Micros } from '../../time/micros.ts';
import { Timestamp } from '../../time/timestamp.ts';
import type { Extraction } from './fields/extraction.ts';
import type { Format } from '../definition/format.ts';
import { CleanLine, MAX_HEADER_BYTES, startOfText, startsUnindented, type Span } from './core/line-text.ts';
import { addMessageFields, mayHoldMessageFields } from './fields/message-fields.ts';
import type { HeaderProgram } from './matcher/header-program.ts';
import { mayHoldData, readPlainPair } from './fields/plain-pair.ts';
import { formatsOf, isTimed, lineFormatsOf } from '../definition/parse-settings.ts';
import { compileStructure, compileSyntax } from './compile-structure.ts';
import { sourceInMemory, type EntryBytes, type LineContext } from './core/source-reader.ts';
import { mayBeRecord, shapeOf } from './core/record-shape.ts';
import { SourceLines } from './core/source-lines.ts';
import type { DecodeMarker, Lines, Structure } from './core/structure.ts';
import type { FieldProgram, FieldSpan, VerbatimParts, Syntax } from './core/syntax.ts';
import { startOfContent } from './core/decoration.ts';
import { decodeDatabaseRow, entryOfRow, holdsRows, type DatabaseRow } from './records/database-rows.ts';
import { isTraceLine } from './core/trace-lines.ts';

export { MAX_HEADER_BYTES, startOfText, type EntryBytes };

export type FieldReader = (entry: EntryBytes) => FieldValue | undefined;

function normaliseMessage(text: string): string {
  const plain = withoutAnsi(text);
  const message = /[\r\0]/.test(plain) ? plain.replace(/\0+$/, '').replace(/\r+\n?/g, '\n') : plain;
  let end = message.length;
  for (let at = end - 1; at >= 0 && message.charCodeAt(at) <= 32; at--) if (message[at] === '\n') end = at;
  return message.slice(startOfContent(message, end), end);
}

/**
 * Parses a source's lines and entries in its formats. The result for a line depends only on the source's bytes and the
 * line's offset, never on the order of calls or on how much of the source is in memory.
 */
export class Parser {
  /** The time of the line last given to `startsEntry`; NaN for none. */
  time: Micros = NaN;
  level: LevelCode = NO_LEVEL;
  /** Whether the format recognised that line. */
  recognised = false;
  /** That line's timestamp as written, when `time` is set. */
  readonly timestamp = new Timestamp();

  readonly format: Format;
  readonly clockSettings: ClockSettings;
  /** The source's formats, the main one first. */
  readonly formats: readonly Format[];
  readonly timed: boolean;
  /** Whether the lines are a database's rows, whose text is not that of their entries. */
  readonly holdsRows: boolean;
  readonly codec: Codec;
  readonly extraction: Extraction | null;

  /** Set for formats whose lines depend on other lines. All other formats use `#syntax`. */
  readonly #structure: Structure | null;
  readonly #syntax!: Syntax;
  readonly #clock: Clock;
  #singleParsers: Parser[] | undefined;
  readonly #line = new CleanLine();
  readonly #lines = new SourceLines();

  constructor(format: Format, clock: ClockSettings, codec: Codec, extraction: Extraction | null = null) {
    this.extraction = extraction;
    this.#structure = compileStructure(format, this.timestamp, codec);
    if (this.#structure === null) this.#syntax = compileSyntax(format, this.timestamp, codec);
    this.#clock = new Clock(clock);
    this.format = format;
    this.clockSettings = clock;
    this.formats = formatsOf(format);
    this.timed = isTimed(format);
    this.holdsRows = holdsRows(format);
    this.codec = codec;
  }

  /** Whether reading an entry may take other lines of its source. */
  get hasStructure(): boolean {
    return this.#structure !== null;
  }

  /** The index in `formats` of the one that took the line last given to `startsEntry`. */
  get formatIndex(): number {
    if (this.formats.length === 1) return 0;
    const title = (this.#structure ?? this.#syntax).format?.title;
    for (let index = 1; index < this.formats.length; index++) if (this.formats[index]!.title === title) return index;
    return 0;
  }

  /**
   * For a format with alternates, a parser for each of `lineFormatsOf`, so that the addon can run their programs one
   * after another. Empty where it cannot.
   */
  get singleParsers(): readonly Parser[] {
    if (this.#singleParsers) return this.#singleParsers;
    const isMixed = this.format.alternates !== undefined && this.#structure === null && this.timed;
    return (this.#singleParsers = (isMixed ? lineFormatsOf(this.format) : []).map((format) => {
      const zone = format.time?.zone;
      const clock =
        zone === undefined
          ? this.clockSettings
          : { ...this.clockSettings, zone, dstFallBacks: [], assumedOffset: undefined };
      return new Parser(format, clock, this.codec);
    }));
  }

  get escapesText(): boolean {
    return (this.#structure ?? this.#syntax).escapesText;
  }

  /** An entry that contains none of these can be searched in its raw bytes, apart from JSON escapes. */
  get decodeMarkers(): readonly DecodeMarker[] {
    return (this.#structure ?? this.#syntax).decodeMarkers ?? [];
  }

  verbatimParts(field: string): VerbatimParts {
    const reader = this.#structure ?? this.#syntax;
    if (!this.extraction?.names.has(field)) return reader.verbatimParts(field);
    return [field, 'message'].some((name) => reader.verbatimParts(name) === 'nothing') ? 'nothing' : 'escapable value';
  }

  /**
   * The hot path. `end` is the end of the line without its line break. Sets `time` and `level`. Without `around`,
   * `bytes` are taken to be the whole source.
   */
  startsEntry(
    bytes: Uint8Array,
    start: number,
    end: number,
    offset: number,
    coloured: boolean,
    around?: LineContext,
  ): boolean {
    if (this.#structure !== null) {
      const lines = this.#linesAround(bytes, start, end, offset, coloured, around);
      return this.#readStructuredHeader(this.#structure, lines, offset);
    }
    if (coloured || end - start > MAX_HEADER_BYTES || (start < end && (bytes[start] === 0xef || bytes[start] === 0))) {
      const line = this.#line;
      line.load(bytes, start, Math.min(end, start + MAX_HEADER_BYTES), coloured);
      return this.#readHeader(line.bytes, line.start, line.end, offset);
    }
    return this.#readHeader(bytes, start, end, offset);
  }

  /** A cheap test for a line without ANSI codes: true only if `startsEntry` would be true. It sets nothing. */
  surelyStartsEntry(bytes: Uint8Array, start: number, end: number): boolean {
    return (
      this.#structure === null &&
      end - start <= MAX_HEADER_BYTES &&
      this.#syntax.surelyRecognises?.(bytes, start, end) === true
    );
  }

  /** Whether a given timestamp converts to the same instant at every byte offset in the range. */
  isClockConstantBetween(from: number, until: number): boolean {
    return this.#clock.isConstantBetween(from, until);
  }

  /** Whether the UTC offset stays the same throughout the hour of the line just given to `startsEntry`. */
  isHourWithoutTransition(offset: number): boolean {
    return this.#clock.isHourWithoutTransition(this.timestamp, offset);
  }

  /** Finds `recognised`, `time` and `level` as `startsEntry` does, in the addon, for lines without ANSI codes. */
  headerProgram(): HeaderProgram | null {
    return this.#structure === null ? (this.#syntax.headerProgram?.() ?? null) : null;
  }

  /**
   * Whether the addon may cache the time and level of the line just given to `startsEntry`, for use on similar lines.
   */
  get isCacheable(): boolean {
    return this.#syntax.isCacheable !== false;
  }

  /**
   * The native addon's `fieldReader`, for lines without ANSI codes. A line in which it finds a value starts an entry.
   */
  fieldProgram(name: string): FieldProgram | null {
    if (this.#structure !== null || this.extraction?.names.has(name)) return null;
    // In a format without timestamps, an indented line is not an entry even if it matches the pattern.
    if (!this.timed && !this.#syntax.surelyRecognises) return null;
    return this.#syntax.fieldProgram?.(name) ?? null;
  }

  /** The native addon's `findMessage`, for lines without ANSI codes. */
  messageProgram(): HeaderProgram | null {
    return this.#structure === null ? (this.#syntax.messageProgram?.() ?? null) : null;
  }

  /**
   * Whether the line just given to `startsEntry` is neither recognised nor a continuation (indented or a stack trace).
   */
  isUnmatched(bytes: Uint8Array, start: number, end: number, coloured: boolean): boolean {
    if (this.recognised || start === end || bytes[start] === 32 || bytes[start] === 9) return false;
    if (this.#structure !== null) {
      this.#lines.rewind();
      return this.#structure.isUnmatched(this.#lines);
    }
    this.#line.load(bytes, start, Math.min(end, start + MAX_HEADER_BYTES), coloured);
    return startsUnindented(this.#line) && !isTraceLine(this.#line, this.codec);
  }

  /** For a line that `startsEntry` has just not recognised: its `shapeOf` if it may be another format's record, else -1. */
  recordShape(bytes: Uint8Array, start: number, end: number, coloured: boolean): number {
    if (start === end || bytes[start] === 32 || bytes[start] === 9) return -1;
    if (this.#structure !== null) {
      const line = this.#structure.innerLine;
      return line && this.isUnmatched(bytes, start, end, coloured) && mayBeRecord(line) ? shapeOf(line) : -1;
    }
    const line = this.#line;
    line.load(bytes, start, Math.min(end, start + MAX_HEADER_BYTES), coloured);
    return mayBeRecord(line) && !isTraceLine(line, this.codec) ? shapeOf(line) : -1;
  }

  /** The line just given to `isUnmatched`, without its wrapper; null for a format that has none. */
  get innerLine(): Span | null {
    return this.#structure?.innerLine ?? null;
  }

  /** Whether one of the entry's lines is unmatched. */
  holdsUnmatched(entry: EntryBytes): boolean {
    const { bytes, end, coloured } = entry;
    const base = entry.offset - entry.start;
    const around = entry.source && { length: end, source: entry.source, timesOnly: true };
    for (let start = entry.start, lineBreak = start; start < end; start = ++lineBreak) {
      while (lineBreak < end && bytes[lineBreak] !== LINE_FEED) lineBreak++;
      const lineEnd = withoutReturn(bytes, start, lineBreak);
      this.startsEntry(bytes, start, lineEnd, base + start, coloured, around);
      if (this.isUnmatched(bytes, start, lineEnd, coloured)) return true;
    }
    return false;
  }

  parse(entry: EntryBytes): Entry {
    const structure = this.#structure;
    if (structure) this.#readStructuredHeader(structure, this.#linesOf(entry, MAX_HEADER_BYTES), entry.offset);
    else this.startsEntry(entry.bytes, entry.start, entry.lineEnd, entry.offset, entry.coloured);
    const time = Number.isNaN(this.time) ? null : this.time;
    if (this.holdsRows) return this.#parseRow(this.rowOf(entry), time);
    const level = levelOfCode(this.level);
    const fields = new Map<string, FieldValue>();
    const message = normaliseMessage(
      structure ? structure.readBody(this.#linesOf(entry), fields) : this.#readBody(entry, fields),
    );
    addMessageFields(message, fields, this.recognised && (structure ?? this.#syntax).messageIsRecord === true);
    this.extraction?.addFields(message, () => withoutAnsi(this.rawText(entry)), fields);
    return { time, level, message, fields };
  }

  /** Only if the parser `holdsRows`. */
  rowOf({ bytes, start, lineEnd }: Pick<EntryBytes, 'bytes' | 'start' | 'lineEnd'>): DatabaseRow {
    return decodeDatabaseRow(this.codec.decode(bytes, start, lineEnd));
  }

  /** The first line of the entry's message, valid until the next call; null if `parse` is needed. Allocates nothing. */
  findMessage(entry: EntryBytes): Span | null {
    if (this.#structure !== null) return null;
    const line = this.#line;
    line.load(entry.bytes, entry.start, entry.lineEnd, entry.coloured);
    return this.#syntax.findMessage?.(line.bytes, line.start, line.end, line) ? line : null;
  }

  /** Gives what `parse` would for one field, mostly without parsing the rest. */
  fieldReader(name: string): FieldReader {
    if (this.extraction?.names.has(name)) return (entry) => this.parse(entry).fields.get(name);
    if (this.#structure !== null) {
      const readFromLines = this.#structure.fieldReader?.(name);
      return (entry) => {
        const value = readFromLines?.(this.#linesOf(entry));
        return value === undefined ? this.parse(entry).fields.get(name) : value;
      };
    }
    const readFromLine = this.#syntax.fieldReader(name);
    const line = this.#line;
    const { escapesText } = this;
    const key = this.codec.encode(name);
    return (entry) => {
      line.load(entry.bytes, entry.start, entry.lineEnd, entry.coloured);
      const value = readFromLine(line.bytes, line.start, line.end);
      if (value !== undefined || !mayHoldMessageFields(entry, escapesText)) return value;
      const message = mayHoldData(entry.bytes, entry.lineEnd, entry.end) ? null : this.findMessage(entry);
      const plain = message === null ? undefined : readPlainPair(message, key, this.codec);
      return plain === undefined ? this.parse(entry).fields.get(name) : plain;
    };
  }

  /**
   * Locates a field's bytes without decoding them. Only for lines with no ANSI code, byte-order mark or leading NUL.
   */
  fieldSpan(name: string): FieldSpan | null {
    if (this.#structure !== null || this.extraction?.names.has(name)) return null;
    return this.#syntax.fieldSpan?.(name) ?? null;
  }

  /** The entry's text without its wrapper and quoting; null for a format that has neither. */
  decodedText(entry: EntryBytes): string | null {
    if (this.#structure === null) return this.#syntax.decodedText?.(entry.bytes, entry.start, entry.lineEnd) ?? null;
    return this.#structure.decodedText?.(this.#linesOf(entry)) ?? null;
  }

  /** The entry's text without a byte-order mark and its final line break. */
  rawText(entry: EntryBytes): string {
    if (this.holdsRows) return this.rowOf(entry).raw;
    const { bytes, start, end } = entry;
    let to = end;
    while (to > start && bytes[to - 1] === 0) to--;
    if (to > start && bytes[to - 1] === 10) to -= to - 1 > start && bytes[to - 2] === 13 ? 2 : 1;
    return this.codec.decode(bytes, startOfText(bytes, start, to), to);
  }

  #parseRow(row: DatabaseRow, time: Micros | null): Entry {
    const entry = entryOfRow(row, time);
    this.extraction?.addFields(row.message, () => withoutAnsi(row.raw), entry.fields);
    return entry;
  }

  #readHeader(bytes: Uint8Array, start: number, end: number, offset: number): boolean {
    const syntax = this.#syntax;
    const recognised = syntax.readHeader(bytes, start, end);
    this.recognised = recognised;
    this.time = recognised && syntax.timestamped ? this.#clock.timeOf(this.timestamp, offset) : NaN;
    this.level = recognised ? syntax.level : NO_LEVEL;
    return this.timed ? recognised : start < end && bytes[start]! > 32;
  }

  #readStructuredHeader(structure: Structure, lines: Lines, offset: number): boolean {
    const starts = structure.readHeader(lines);
    this.recognised = structure.recognised;
    this.time = structure.timestamped ? this.#clock.timeOf(this.timestamp, offset) : NaN;
    this.level = structure.level;
    return starts;
  }

  #linesAround(
    bytes: Uint8Array,
    start: number,
    end: number,
    offset: number,
    coloured: boolean,
    around?: LineContext,
  ): Lines {
    const base = offset - start;
    const lines = this.#lines;
    lines.setBuffer(
      around?.source ?? sourceInMemory(bytes, base),
      bytes,
      0,
      around?.length ?? bytes.length,
      base,
      coloured,
    );
    lines.timesOnly = around?.timesOnly ?? false;
    return lines.open(start, end, MAX_HEADER_BYTES);
  }

  /** A cursor on the entry's first line, which by default ends with the bytes of the entry. */
  #linesOf(entry: EntryBytes, maxBytes = entry.end - entry.start): SourceLines {
    const { bytes, start, lineEnd, end, offset, coloured, source } = entry;
    const lines = this.#lines;
    lines.setBuffer(source ?? sourceInMemory(bytes, offset - start), bytes, start, end, offset - start, coloured);
    lines.timesOnly = false;
    return lines.open(start, lineEnd, maxBytes);
  }

  /** For an entry whose first line has just been given to `startsEntry`. */
  #readBody({ bytes, start, lineEnd, end, coloured }: EntryBytes, fields: Map<string, FieldValue>): string {
    const line = this.#line;
    line.load(bytes, start, lineEnd, coloured);
    const firstLine = this.recognised
      ? this.#syntax.readBody(line.bytes, line.start, line.end, fields)
      : this.codec.decode(line.bytes, line.start, line.end);
    if (end - lineEnd <= 1) return firstLine;
    const rest = this.codec.decode(bytes, lineEnd, end);
    const format = this.#syntax.format ?? this.format;
    const indent = format.syntax === 'pattern' ? format.indent : undefined;
    return firstLine.replace(/\r?\n$/, '') + (indent ? rest.replaceAll(`\n${indent}`, '\n') : rest);
  }
}
