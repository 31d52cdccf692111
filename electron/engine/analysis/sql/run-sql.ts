// A column's type must be fixed before DuckDB reads the first row, but depends on the last. So a query runs with types
// guessed from a sample, the guess is checked against all of the entries, and if it was wrong the query runs again.
// Usually the query's own scan is that check, and the log is read once.
import { quoteName, type SqlColumn, type SqlRow } from '../../../../shared/api/sql-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import type { Selection } from '../../query/select/select-entries.ts';
import type { Database } from './database/database.ts';
import type { QueryNeeds, ResultShape } from './database/protocol.ts';
import { MAX_FIELD_COLUMNS, POSITION_COLUMN, foldName, hasNumbersAsText, type Column } from './table/columns.ts';
import { LogTable, TypeMismatchError, type StartPass } from './table/log-table.ts';

export interface SqlRequest {
  sql: string;
  selection: Selection;
  startPass: StartPass;
  /** Whether rows that are entries should say which. A position's source is the index of its part. */
  wantsPositions?: boolean;
}

/** It can be read until its database runs another query or is closed. */
export interface SqlResult {
  columns: SqlColumn[];
  rowCount: number;
  warnings: Warning[];
  /** Whether the query read any entry. */
  hasEntries: boolean;
  readRows(from: number, count: number): Promise<SqlRow[]>;
}

const PAGE_ROWS = 2048;

export async function* pagesOf(result: Pick<SqlResult, 'rowCount' | 'readRows'>): AsyncGenerator<SqlRow[]> {
  for (let from = 0; from < result.rowCount; from += PAGE_ROWS) yield result.readRows(from, PAGE_ROWS);
}

/** Keeps the columns in their order, as an object would not with names such as `200`. */
export const rowAsJson = (columns: SqlColumn[], values: SqlRow['values']): string =>
  `{${columns.map(({ name }, index) => `${JSON.stringify(name)}:${JSON.stringify(values[index])}`).join(',')}}`;

const fieldOf = ({ content }: Column): string[] => (content.kind === 'field' ? [content.field] : []);

function namedColumns(columns: Column[], { names }: QueryNeeds): Column[] {
  const folded = new Set(names.map(foldName));
  return columns.filter(({ name }) => folded.has(foldName(name)));
}

/** The fields that the query names, and those that it would mean if the log had them in the case that it writes. */
function namedFields(columns: Column[], needs: QueryNeeds): string[] {
  return namedColumns(columns, needs).flatMap((column) => [
    ...fieldOf(column),
    ...needs.names.filter((name) => name !== column.name && foldName(name) === foldName(column.name)),
  ]);
}

function warningsOf(table: LogTable, needs: QueryNeeds): Warning[] {
  const columns = table.columns();
  const warnings: Warning[] = [];
  for (const column of namedColumns(columns, needs)) {
    const [field] = fieldOf(column);
    if (field === undefined || !hasNumbersAsText(table.kindsOf(field))) continue;
    const cast = `TRY_CAST(${quoteName(column.name)} AS DOUBLE)`;
    const message = `${field} holds both numbers and other values, so its column is text. For its numbers, use ${cast}.`;
    warnings.push(createWarning('column-mixed', message, { field }));
  }
  for (const column of columns) {
    const [field] = fieldOf(column);
    if (field === undefined || field === column.name || !needs.names.includes(field)) continue;
    const message = `In SQL, the name ${field} means another column. The field ${field} is ${quoteName(column.name)}.`;
    warnings.push(createWarning('field-renamed', message, { field, column: column.name }));
  }
  if (needs.usesAllColumns && columns.at(-1)!.content.kind === 'other') {
    const message = `The log has over ${MAX_FIELD_COLUMNS} fields. The rest are in the column "other fields", as JSON.`;
    warnings.push(createWarning('fields-overflow', message));
  }
  return warnings;
}

function rowReader(database: Database, { hasPositions }: ResultShape, partCount: number): SqlResult['readRows'] {
  function toRow(values: SqlRow['values']): SqlRow {
    if (!hasPositions) return { values };
    const position = Number(values.pop());
    return { values, position: { source: position % partCount, offset: Math.floor(position / partCount) } };
  }
  return async (from, count) => (await database.readRows(from, count)).map(toRow);
}

const isMistake = (error: unknown): error is KerfError => error instanceof KerfError && error.kind === 'usage';
const mayLackColumn = ({ message }: KerfError): boolean =>
  /^Binder Error: .*(?:not found|not have|not exist)/.test(message);

export async function runSql(database: Database, request: SqlRequest): Promise<SqlResult> {
  const { sql, selection, wantsPositions = false } = request;
  const needs = await database.inspect(sql);
  const table = await LogTable.open(selection, needs.names, request.startPass);
  if (needs.usesAllColumns) await table.settleAll();

  async function attempt(columns: Column[]): Promise<ResultShape | KerfError> {
    const all = wantsPositions ? [...columns, POSITION_COLUMN] : columns;
    try {
      return await database.run(sql, all, wantsPositions, (...scan) => table.scan(all, ...scan), selection.signal);
    } catch (error) {
      if (error instanceof TypeMismatchError || isMistake(error)) return error;
      throw error;
    }
  }

  for (;;) {
    const columns = table.columns();
    const outcome = await attempt(columns);
    const misfit = outcome instanceof TypeMismatchError ? [outcome.field] : [];
    if (outcome instanceof KerfError && mayLackColumn(outcome)) await table.settleAll();
    else await table.settle([...namedFields(columns, needs), ...misfit]);
    if (JSON.stringify(table.columns()) !== JSON.stringify(columns)) continue;
    const warnings = warningsOf(table, needs);
    if (outcome instanceof KerfError) {
      const hints = warnings.map(({ message }) => `\n${message}`).join('');
      throw new KerfError(outcome.kind, outcome.message + hints, outcome.column);
    }
    const readRows = rowReader(database, outcome, selection.parts.length);
    return { columns: outcome.columns, rowCount: outcome.rowCount, warnings, hasEntries: table.hasEntries, readRows };
  }
}
