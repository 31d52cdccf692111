// The pool's tasks that read the table `log`.
import { parserFor } from '../../../core/blocks/parser-cache.ts';
import type { WalkedEntry } from '../../../core/blocks/entry-walk.ts';
import { forEachBlock, type CancelFlag } from '../../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../../core/pool/task.ts';
import { passesAll, type Filter } from '../../../core/scan/filter.ts';
import { scannerFor } from '../../../core/scan/scanner.ts';
import { rowReader, type PartNumber, type WantedColumn } from './cell-readers.ts';
import type { ValueKinds } from './columns.ts';
import { LineRows } from './line-rows.ts';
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

function scan(
  task: Task<RowsWork | FieldsWork>,
  cancelled: CancelFlag | null,
  withHeaders: boolean,
  visit: (entry: WalkedEntry) => void,
  lineRows?: LineRows,
): void {
  const { spec } = task;
  const scanner = scannerFor(spec, task.filter);
  const needsTimeout = scanner.needsTimeout || parserFor(spec).extraction !== null;
  forEachBlock(task, cancelled, needsTimeout, (_index, from, until) => {
    const reached = lineRows?.addBlock(from, until) ?? from;
    return reached < until ? scanner.scan(spec, reached, until, visit, withHeaders) : until;
  });
}

const rows = new RowBuilder();

export function runRows(task: Task<RowsWork>, cancelled: CancelFlag | null): Required<RowsWork>['result'] {
  const { spec, columns, part } = task;
  rows.clear(Math.max(0, ...columns.map(({ index }) => index + 1)));
  const withHeaders = columns.some(({ kind }) => kind === 'time' || kind === 'level');
  const lineRows = passesAll(task.filter) ? new LineRows(spec, columns, rows) : undefined;
  scan(task, cancelled, withHeaders, rowReader(spec, columns, part, rows), lineRows);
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
