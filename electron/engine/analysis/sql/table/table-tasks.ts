// The pool's tasks that read the table `log`.
import { parserFor } from '../../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../../core/blocks/source-spec.ts';
import { EntryWalk, type WalkedEntry } from '../../../core/blocks/entry-walk.ts';
import { forEachBlock, type CancelFlag } from '../../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../../core/pool/task.ts';
import { passesAll, type Filter } from '../../../core/scan/filter.ts';
import { scannerFor } from '../../../core/scan/scanner.ts';
import { rowReader, type PartNumber, type WantedColumn } from './cell-readers.ts';
import type { ValueKinds } from './columns.ts';
import { RowBuilder, kindsOfValue, type RowBatch } from './row-batch.ts';

/** Reads some columns of the matching entries, and gives the kinds of values in each by its index. */
export interface RowsWork extends Work<RowBatch & { columnKinds: Int32Array; length: number }> {
  kind: 'sqlRows';
  filter: Filter;
  columns: WantedColumn[];
  part: PartNumber;
}

/** Lists all fields of the matching entries, in the order in which they first appear. */
export interface FieldsWork extends Work<[field: string, kinds: ValueKinds][]> {
  kind: 'sqlFields';
  filter: Filter;
}

const walk = new EntryWalk();

/** A line of JSON starts an entry whatever its time and level are, so unlike a scan this does not look for them. */
function walkRecords(spec: SourceSpec, from: number, until: number, visit: (entry: WalkedEntry) => void): void {
  walk.open(spec, parserFor(spec), from, until);
  while (walk.next()) visit(walk.entry);
}

function scan(
  task: Task<RowsWork | FieldsWork>,
  cancelled: CancelFlag | null,
  withHeaders: boolean,
  visit: (entry: WalkedEntry) => void,
): void {
  const { spec } = task;
  const scanner = scannerFor(spec, task.filter);
  const needsTimeout = scanner.needsTimeout || parserFor(spec).extraction !== null;
  const isJson = parserFor(spec).formats.every(({ syntax }) => syntax === 'json');
  const skipsHeaders = isJson && !withHeaders && passesAll(task.filter);
  forEachBlock(task, cancelled, needsTimeout, (_index, from, until) =>
    skipsHeaders ? walkRecords(spec, from, until, visit) : scanner.scan(spec, from, until, visit, withHeaders),
  );
}

const rows = new RowBuilder();

export function runRows(task: Task<RowsWork>, cancelled: CancelFlag | null): Required<RowsWork>['result'] {
  const { spec, columns, part } = task;
  rows.clear(Math.max(0, ...columns.map(({ index }) => index + 1)));
  const withHeaders = columns.some(({ kind }) => kind === 'time' || kind === 'level');
  scan(task, cancelled, withHeaders, rowReader(spec, columns, part, rows));
  return { length: rows.length, columnKinds: rows.columnKinds, ...rows.take() };
}

export function runFields(task: Task<FieldsWork>, cancelled: CancelFlag | null): [string, ValueKinds][] {
  const parser = parserFor(task.spec);
  const fields = new Map<string, { kinds: ValueKinds }>();
  scan(task, cancelled, false, (entry) => {
    for (const [field, value] of parser.parse(entry).fields) {
      const known = fields.get(field);
      if (known) known.kinds |= kindsOfValue(value);
      else fields.set(field, { kinds: kindsOfValue(value) });
    }
  });
  return [...fields].map(([field, { kinds }]) => [field, kinds]);
}
