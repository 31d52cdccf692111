import { MAX_HEADER_BYTES } from '../../../../shared/format/parse/parser.ts';
import type { FieldSpan } from '../../../../shared/format/parse/core/syntax.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import type { WalkedEntry } from '../../core/blocks/entry-walk.ts';
import { LineWindow } from '../../core/blocks/line-window.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { forEachBlock, type CancelFlag } from '../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../core/pool/task.ts';
import { passesAll, type Filter } from '../../core/scan/filter.ts';
import { scannerFor } from '../../core/scan/scanner.ts';
import { fieldSourceFor, isPlainStart, patternSourceFor } from './field-source.ts';
import { NumberReader, type NumberKind } from './number-reader.ts';
import { BARE, TEXT, ValueTable, type CountedValues } from './value-table.ts';

export interface ValuesWork extends Work<ValuesResult> {
  kind: 'values';
  filter: Filter;
  fields: string[];
  /** A numeric field to summarise for each value of the first of `fields`. */
  of?: string;
  /** If set, the field `pattern` is the one of these that the message matches. */
  patterns?: readonly string[];
  /** Only the entries at these offsets, which are in rising order. */
  only?: Float64Array;
}

export interface ValuesResult {
  /** The entries that pass. */
  entries: number;
  /** For each field, its values among those entries. */
  columns: CountedValues[];
  /** With `of`: an index into the first column, then a number, for each entry that has both. */
  pairs: Float64Array;
  /** The kinds of those numbers. */
  kinds: NumberKind[];
  /** The result's size; 0 only when no entry passes. */
  length: number;
}

const window = new LineWindow();
/** The first field's table is reused across tasks, since growing a new one each time creates much garbage. */
const firstTable = new ValueTable();

/**
 * A fast path that counts one field with a single match per line, where a scan needs one for the time and level and
 * another for the field. It stops at the first entry that needs more, and returns that offset.
 */
function countLines(spec: SourceSpec, from: number, until: number, span: FieldSpan, table: ValueTable) {
  const parser = parserFor(spec);
  window.load(spec.extent, parser, from, until);
  if (window.coloured) return { entries: 0, reached: from };
  const { bytes, ownLines } = window;
  const provesEntry = parser.timed && span.impliesHeader;
  const maxLength = Math.min(MAX_HEADER_BYTES, spec.geometry.entryBytes);
  let entries = 0;
  for (let line = 0; line < ownLines; line++) {
    const start = window.startOf(line);
    const end = window.endOf(line);
    const isFound = end - start <= maxLength && isPlainStart(bytes[start]) && span.find(bytes, start, end);
    if (!(isFound && provesEntry) && !window.startsEntry(line)) continue;
    if (!isFound) return { entries, reached: window.offsetOf(line) };
    table.addBytes(bytes, span.start, span.end, span.isText ? TEXT : BARE);
    entries++;
  }
  return { entries, reached: until };
}

/**
 * Counts the values of some fields among the matching entries. A task's byte range is short, so exact counts stay
 * small.
 */
export function run(task: Task<ValuesWork>, cancelled: CancelFlag | null): ValuesResult {
  const { spec, filter, only, patterns } = task;
  const scanner = scannerFor(spec, filter);
  const fields = task.fields.map((name) =>
    patterns && name === PATTERN_FIELD ? patternSourceFor(spec, patterns) : fieldSourceFor(spec, name),
  );
  const tables = fields.map((_, index) => (index === 0 ? firstTable.clear() : new ValueTable()));
  const measured = task.of === undefined ? null : fieldSourceFor(spec, task.of);
  const reader = new NumberReader(task.of ?? '');
  const onlySpan = fields.length === 1 && !measured && !only && passesAll(filter) ? fields[0]!.span : null;
  const pairs: number[] = [];
  let entries = 0;
  let nextIndex = 0;

  /** The first of `only` at or after an offset, which must not decrease between calls. */
  function nextSelected(offset: number): number {
    while (only![nextIndex]! < offset) nextIndex++;
    return only![nextIndex] ?? Infinity;
  }

  function visit(entry: WalkedEntry): void {
    if (only && nextSelected(entry.offset) !== entry.offset) return;
    entries++;
    const group = fields[0]!.countInto(tables[0]!, entry);
    for (let i = 1; i < fields.length; i++) fields[i]!.countInto(tables[i]!, entry);
    const number = measured && group >= 0 ? measured.numberIn(entry, reader) : NaN;
    if (!Number.isNaN(number)) pairs.push(group, number);
  }

  const needsTimeout = scanner.needsTimeout || parserFor(spec).extraction !== null;
  forEachBlock(task, cancelled, needsTimeout, (_index, from, until) => {
    if (only && nextSelected(from) >= until) return;
    const quick = onlySpan ? countLines(spec, from, until, onlySpan, tables[0]!) : { entries: 0, reached: from };
    entries += quick.entries;
    if (quick.reached < until) scanner.scan(spec, quick.reached, until, visit);
  });
  const length = tables.reduce((sum, table) => sum + table.size, Math.sign(entries) + pairs.length / 2);
  const columns = tables.map((table) => table.copy());
  return { entries, columns, pairs: Float64Array.from(pairs), kinds: [...reader.kinds], length };
}
