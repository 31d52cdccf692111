// A fast path for a scan without a filter, which takes a row straight from each line's spans and header and does not
// walk through entries. It saves about a sixth of a GROUP BY.
import { levelOfCode } from '../../../../../shared/entry/level.ts';
import { MAX_HEADER_BYTES } from '../../../../../shared/format/parse/parser.ts';
import { BackOff } from '../../../core/blocks/back-off.ts';
import { UNRECOGNISED } from '../../../core/blocks/line-headers.ts';
import { LineWindow } from '../../../core/blocks/line-window.ts';
import { parserFor } from '../../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../../core/blocks/source-spec.ts';
import { noteIfRecord } from '../../../core/blocks/unmatched-offsets.ts';
import { isPlainStart } from '../../stats/field-source.ts';
import { searcherFor, type WantedColumn } from './cell-readers.ts';
import type { FieldSearcher } from './field-searcher.ts';
import type { RowBuilder } from './row-batch.ts';

const window = new LineWindow();

export class LineRows {
  readonly #spec: SourceSpec;
  readonly #rows: RowBuilder;
  readonly #searchers: FieldSearcher[] = [];
  readonly #fieldColumns: number[] = [];
  /** -1 if it is not wanted. */
  readonly #timeColumn: number;
  readonly #levelColumn: number;
  readonly #isApplicable: boolean;
  readonly #backOff = new BackOff();

  constructor(spec: SourceSpec, columns: WantedColumn[], rows: RowBuilder) {
    this.#spec = spec;
    this.#rows = rows;
    this.#timeColumn = columns.find(({ kind }) => kind === 'time')?.index ?? -1;
    this.#levelColumn = columns.find(({ kind }) => kind === 'level')?.index ?? -1;
    for (const column of columns) {
      const searcher = column.kind === 'field' && searcherFor(spec, column.field);
      if (!searcher) continue;
      this.#searchers.push(searcher);
      this.#fieldColumns.push(column.index);
    }
    const others = columns.filter(({ kind }) => kind !== 'time' && kind !== 'level');
    this.#isApplicable = others.length === this.#searchers.length && spec.geometry.entryBytes > MAX_HEADER_BYTES;
  }

  /** Adds the rows of the entries in a block up to the first that needs more, and returns that entry's offset. */
  addBlock(from: number, until: number): number {
    if (!this.#isApplicable || !this.#backOff.isDue) return from;
    window.load(this.#spec.extent, parserFor(this.#spec), from, until);
    const needsHeaders = this.#timeColumn >= 0 || this.#levelColumn >= 0;
    if (needsHeaders) window.readAllHeaders();
    const isReady =
      !window.coloured &&
      (!needsHeaders || window.headers.count === window.ownLines) &&
      this.#searchers.every((searcher) => searcher.findAll(window));
    const lines = isReady ? this.#addLines(needsHeaders) : 0;
    this.#backOff.record(2 * lines >= window.ownLines);
    if (!isReady) return from;
    return lines === window.ownLines ? until : window.offsetOf(lines);
  }

  #addLines(needsHeaders: boolean): number {
    const { bytes, breaks, ownLines } = window;
    const searchers = this.#searchers;
    const columns = this.#fieldColumns;
    const rows = this.#rows;
    for (let line = 0; line < ownLines; line++) {
      // A line that has a header, or in which the addon finds a field, starts an entry.
      let isRow = breaks[line + 1]! - breaks[line]! <= MAX_HEADER_BYTES && isPlainStart(bytes[breaks[line]! + 1]);
      if (needsHeaders) isRow &&= this.#addHeader(line);
      for (let i = 0; isRow && i < searchers.length; i++)
        isRow = searchers[i]!.addFound(bytes, line, columns[i]!, rows);
      if (isRow) {
        rows.endRow();
        continue;
      }
      rows.dropRow();
      if (window.startsEntry(line)) return line;
      noteIfRecord(this.#spec.unmatchedOffsets, window, line, parserFor(this.#spec));
    }
    return ownLines;
  }

  #addHeader(line: number): boolean {
    const kind = window.headers.kinds[line]!;
    const time = window.headers.times[line]!;
    if (kind === UNRECOGNISED) return false;
    if (this.#timeColumn >= 0 && !Number.isNaN(time)) this.#rows.addInteger(this.#timeColumn, time);
    if (this.#levelColumn >= 0) this.#rows.addValue(this.#levelColumn, levelOfCode(kind - 1));
    return true;
  }
}
