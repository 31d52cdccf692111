import type { Warning } from '../warning.ts';
import type { Position, ViewId } from './model.ts';

/** Times are ISO text, and a number that a double cannot hold is a string. */
export type SqlValue = string | number | boolean | null | SqlValue[] | { [name: string]: SqlValue };

export interface SqlColumn {
  name: string;
  /** As DuckDB names it, such as `BIGINT`. */
  type: string;
}

export interface SqlRow {
  values: SqlValue[];
  /** Set if the row stands for one entry. */
  position?: Position;
}

export type SqlResultId = number;

export interface SqlSummary {
  result: SqlResultId;
  columns: SqlColumn[];
  rowCount: number;
  warnings: Warning[];
}

export const SQL_EXPORT_FORMATS = ['csv', 'jsonl', 'parquet'] as const;

export type SqlExportFormat = (typeof SQL_EXPORT_FORMATS)[number];

export const MAX_SQL_PAGE_ROWS = 500;

export const isNumericType = (type: string): boolean =>
  /^(?:U?[A-Z]*INT|U?INTEGER|DOUBLE|FLOAT|DECIMAL\(.*\))$/.test(type);

/** A value as one cell of a table. */
export const textOfValue = (value: SqlValue): string =>
  value !== null && typeof value === 'object' ? JSON.stringify(value) : String(value ?? 'NULL');

export const quoteName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export interface SqlMethods {
  /** The columns of the table `log`, as far as a sample of the view's sources shows them. */
  listSqlColumns(params: { view: ViewId }): SqlColumn[];
  /** Runs a query over the view's entries. Reports progress. Wrong SQL is a `usage` error, whose column is an index. */
  runSql(params: { view: ViewId; sql: string }): SqlSummary;
  /** Long values are shortened. */
  readSqlRows(params: { result: SqlResultId; from: number; count: number }): SqlRow[];
  /** A cancelled or failed save leaves `path` as it was. */
  saveSqlResult(params: { result: SqlResultId; path: string; format: SqlExportFormat }): { bytes: number };
  /** A result holds a thread and temporary files until it is closed, or the window is. */
  closeSqlResult(params: { result: SqlResultId }): null;
}
