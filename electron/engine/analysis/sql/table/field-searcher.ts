import { plainInteger, valueOfBytes } from '../../../../../shared/format/parse/core/field-values.ts';
import type { FieldProgram, FieldSpan } from '../../../../../shared/format/parse/core/syntax.ts';
import { MAX_HEADER_BYTES, type FieldReader, type Parser } from '../../../../../shared/format/parse/parser.ts';
import { QUOTE } from '../../../../../shared/format/parse/syntax/pair-cursor.ts';
import type { WalkedEntry } from '../../../core/blocks/entry-walk.ts';
import type { LineWindow } from '../../../core/blocks/line-window.ts';
import { LoadedProgram } from '../../../core/blocks/loaded-program.ts';
import { addon } from '../../../io/bytes/addon.ts';
import { thresholds } from '../../../io/bytes/thresholds.ts';
import { isPlainStart } from '../../stats/field-source.ts';
import type { RowBuilder } from './row-batch.ts';

/** The addon takes over a window of lines after this many lookups, if they cover this share of the lines so far. */
const TRIAL_LINES = 16;
const DENSE_SHARE = 1 / 6;

/** The line numbers 0, 1, 2… */
let allLines = new Int32Array(0);

/** No number begins with a slash, or with what follows the digits in ASCII. */
const beginsText = (byte: number): boolean => byte > 57 || byte === 47;

/**
 * Finds one field in the entries of a scan without parsing them. When most lines need it, the addon finds the values of
 * a whole window in one call, which halves the time of a GROUP BY.
 */
export class FieldSearcher {
  readonly #parser: Parser;
  readonly #span: FieldSpan | null;
  readonly #read: FieldReader;
  readonly #field: FieldProgram | null;
  readonly #isJson: boolean;
  /** Of the text that a pattern's format writes for no value; else -1. */
  readonly #absentLength: number;
  #program: LoadedProgram | undefined;
  /** Where each line's value starts and ends, or -1 twice. */
  #spans = new Int32Array(0);
  /** The offset of the window's first line, the number of lookups in it, and how many of its lines `#spans` holds. */
  #window = NaN;
  #lookups = 0;
  #known = 0;

  constructor(parser: Parser, name: string) {
    const format = parser.formats[0]!;
    this.#parser = parser;
    this.#span = parser.fieldSpan(name);
    this.#read = parser.fieldReader(name);
    this.#field = parser.formats.length === 1 ? parser.fieldProgram(name) : null;
    this.#isJson = format.syntax === 'json';
    this.#absentLength = format.syntax === 'pattern' && format.absent ? parser.codec.encode(format.absent).length : -1;
  }

  /** Must be called before each scan. */
  reset(): void {
    this.#window = NaN;
  }

  addCell(entry: WalkedEntry, column: number, rows: RowBuilder): void {
    const { bytes, window, line, start, lineEnd } = entry;
    if (entry.coloured || !isPlainStart(bytes[start])) return rows.addValue(column, this.#read(entry));
    if (window.offsetOf(0) !== this.#window) {
      this.#window = window.offsetOf(0);
      this.#lookups = this.#known = 0;
    }
    if (++this.#lookups === TRIAL_LINES && TRIAL_LINES > DENSE_SHARE * line && this.findAll(window)) {
      this.#window = window.offsetOf(0);
      this.#known = window.ownLines;
    }
    const isKnown = line < this.#known && entry.windows === null && lineEnd - start <= MAX_HEADER_BYTES;
    if (isKnown && this.addFound(bytes, line, column, rows)) return;

    const span = this.#span;
    if (!span?.find(bytes, start, lineEnd)) return rows.addValue(column, this.#read(entry));
    if (span.isText) rows.addIfVerbatim(column, bytes, span.start, span.end);
    else rows.addValue(column, valueOfBytes(bytes, span.start, span.end, this.#parser.codec));
  }

  /** Adds the value that the addon found. False if it must be looked for again. */
  addFound(bytes: Uint8Array, line: number, column: number, rows: RowBuilder): boolean {
    const start = this.#spans[2 * line]!;
    const end = this.#spans[2 * line + 1]!;
    if (start < 0 || end === start) return false;
    // A field without a span has a type that converts its text.
    if (this.#span !== null && end - start !== this.#absentLength) {
      const isText = this.#isJson ? bytes[start - 1] === QUOTE : this.#span.isText || beginsText(bytes[start]!);
      const integer = isText ? -1 : plainInteger(bytes, start, end);
      if (integer >= 0) {
        rows.addInteger(column, integer);
        return true;
      }
      if (isText && rows.addIfVerbatim(column, bytes, start, end)) return true;
    }
    const value = this.#field!.valueAt(bytes, start, end);
    rows.addValue(column, value);
    return value !== undefined;
  }

  /** Has the addon find the value in each of the window's own lines, for `addFound`. False if it cannot. */
  findAll(window: LineWindow): boolean {
    const native = addon();
    const count = window.ownLines;
    if (!native || !this.#field || count < thresholds.minProgramLines) return false;
    this.reset();
    const program = (this.#program ??= new LoadedProgram(native, this.#field.program, this.#parser));
    if (allLines.length < count) allLines = Int32Array.from({ length: 2 * count }, (_, line) => line);
    if (this.#spans.length < 2 * count) this.#spans = new Int32Array(4 * count);
    const { bytes, breaks } = window;
    native.findValues(
      bytes,
      breaks,
      count,
      program.handle,
      allLines.subarray(0, count),
      this.#spans,
      (_request, _index, line) => program.parseAndCache(window, line),
    );
    return true;
  }
}
