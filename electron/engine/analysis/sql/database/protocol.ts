// The messages between a `Database` and the thread that runs DuckDB for it.
//
// DuckDB asks for rows in a call that must not return without them, while the pool delivers them asynchronously. So it
// runs on a thread of its own, which sleeps on `flags[POSTED]` until the engine's thread has posted a batch.
import type { MessagePort } from 'node:worker_threads';
import type { SqlColumn, SqlValue } from '../../../../../shared/api/sql-model.ts';
import type { ErrorData } from '../../../../../shared/errors.ts';
import type { Column } from '../table/columns.ts';
import type { RowBatch } from '../table/row-batch.ts';

/** Indexes into the shared flags: the number of batches posted, 1 if the request is to stop, and 1 until it has ended. */
export const [POSTED, STOPPED, BUSY] = [0, 1, 2];

/** Added to the memory limit for each column that is written, since DuckDB keeps a few blocks of each in memory. */
export const BYTES_PER_COLUMN = 1e6;

export interface WorkerData {
  flags: Int32Array;
  /** Carries `BatchMessage`s. */
  batchPort: MessagePort;
}

/** Null ends a scan. */
export interface BatchMessage {
  scan: number;
  batch: RowBatch | null;
}

export interface DatabaseSettings {
  memoryBytes: number;
  spillBytes: number | null;
  /** The only folder that DuckDB can open files in. */
  folder: string;
}

/** What a query needs of the table. */
export interface QueryNeeds {
  /** All that may be names of columns, as they are written. */
  names: string[];
  /** Whether it depends on columns that it does not name, as `SELECT *` does. */
  usesAllColumns: boolean;
}

export interface ResultShape {
  columns: SqlColumn[];
  rowCount: number;
  /** Whether each row ends in one more value, its entry's position. */
  hasPositions: boolean;
}

export interface Requests {
  open(settings: DatabaseSettings): Promise<void>;
  /** Throws at a syntax error. */
  inspect(sql: string): Promise<QueryNeeds>;
  /** Runs a query and keeps its result. With `wantsPositions`, `columns` must end in the `POSITION_COLUMN`. */
  run(sql: string, columns: Column[], wantsPositions: boolean): Promise<ResultShape>;
  readRows(from: number, count: number): Promise<SqlValue[][]>;
  /** Writes a table with these columns, or else the result. */
  writeParquet(path: string, columns: Column[] | null): Promise<void>;
  close(): Promise<void>;
}

export type ToWorker = { kind: 'request'; name: keyof Requests; values: unknown[] } | { kind: 'interrupt' };

export type FromWorker =
  | { kind: 'reply'; value: unknown }
  | { kind: 'error'; error: ErrorData }
  /** Asks for the rows of the columns with these indexes. */
  | { kind: 'scan'; scan: number; indexes: number[] }
  | { kind: 'taken'; scan: number };
