import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { SqlValue } from '../../../../../shared/api/sql-model.ts';
import { throwIfCancelled } from '../../../../../shared/cancellation.ts';
import { KerfError, cancelledError } from '../../../../../shared/errors.ts';
import { describeBytes } from '../../../../../shared/text/describe-bytes.ts';
import { spoolFolder } from '../../../io/spool/spool-folder.ts';
import { sizeFromEnvironment } from '../../../io/spool/spool-quota.ts';
import { describeFileError } from '../../../io/system/file-errors.ts';
import { BYTES_PER_COLUMN, type QueryNeeds, type Requests, type ResultShape } from './protocol.ts';
import type { Column } from '../table/columns.ts';
import { DatabaseThread, type RowSource } from './database-thread.ts';

/** With the pool's threads and DuckDB's own code, this keeps a command under 400 MB. */
const DEFAULT_MEMORY_BYTES = 128e6;
/** What the pool and the batches may add to the process while a statement runs. */
const MAX_OTHER_BYTES = 500e6;
const MEMORY_CHECK_MILLISECONDS = 100;

/** For each open database, what to do if the process or this thread exits without closing it. */
const exitHandlers = new Set<() => void>();

process.on('exit', () => exitHandlers.forEach((handle) => handle()));

function createFolder(): string {
  const parent = spoolFolder();
  try {
    return mkdtempSync(join(parent, 'kerf-sql-'));
  } catch (error) {
    const { message } = describeFileError(error, 'write', `a temporary folder in ${parent}`);
    throw new KerfError('failure', `${message} KERF_SPOOL_DIR sets the folder for temporary files.`);
  }
}

/** A private DuckDB database, which holds the result of its last query. It must be closed. */
export class Database {
  readonly #memoryBytes = Math.round(sizeFromEnvironment('KERF_SQL_MEMORY') ?? DEFAULT_MEMORY_BYTES);
  readonly #spillBytes = sizeFromEnvironment('KERF_SPOOL_LIMIT');
  readonly #folder = createFolder();
  readonly #thread = DatabaseThread.take();
  /** Settles when all requests so far have. */
  #queue: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  /** Fails, and says how to get it, if DuckDB is not installed. */
  static async open(): Promise<Database> {
    const database = new Database();
    const spillBytes = database.#spillBytes === null ? null : Math.round(database.#spillBytes);
    try {
      await database.#request('open', [{ memoryBytes: database.#memoryBytes, spillBytes, folder: database.#folder }]);
      return database;
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  private constructor() {
    exitHandlers.add(this.#cleanUp);
  }

  readonly #cleanUp = (): void => {
    exitHandlers.delete(this.#cleanUp);
    this.#thread.stopAndWait();
    rmSync(this.#folder, { recursive: true, force: true });
  };

  inspect(sql: string): Promise<QueryNeeds> {
    return this.#request('inspect', [sql]);
  }

  run(
    sql: string,
    columns: Column[],
    wantsPositions: boolean,
    rows: RowSource,
    signal: AbortSignal,
  ): Promise<ResultShape> {
    return this.#withinMemory(columns.length, signal, (own) =>
      this.#request('run', [sql, columns, wantsPositions], { rows, signal: own }),
    );
  }

  readRows(from: number, count: number): Promise<SqlValue[][]> {
    return this.#request('readRows', [from, count]);
  }

  /** Writes a table, or else the result. DuckDB writes in its own folder, from where the file is copied. */
  async writeParquet(
    table: { columns: Column[]; rows: RowSource } | null,
    write: (bytes: Uint8Array) => Promise<void>,
    signal: AbortSignal,
  ): Promise<void> {
    const path = join(this.#folder, `${crypto.randomUUID()}.parquet`);
    try {
      await this.#request('writeParquet', [path, table?.columns ?? null], { rows: table?.rows, signal });
      for await (const bytes of createReadStream(path, { highWaterMark: 1 << 20 })) {
        throwIfCancelled(signal);
        await write(bytes as Buffer);
      }
    } finally {
      rmSync(path, { force: true });
    }
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#request('close', [])
      .catch(() => {})
      .then(() => {
        this.#cleanUp();
        this.#thread.release();
      }));
  }

  #request<Name extends keyof Requests>(
    name: Name,
    values: Parameters<Requests[Name]>,
    options?: { signal: AbortSignal; rows?: RowSource },
  ): Promise<Awaited<ReturnType<Requests[Name]>>> {
    if (this.#closing) return Promise.reject(cancelledError());
    const reply = this.#queue.then(() => this.#thread.request(name, values, options));
    this.#queue = reply.catch(() => {});
    return reply as Promise<Awaited<ReturnType<Requests[Name]>>>;
  }

  /** DuckDB's limit leaves out the values that some aggregates collect, such as exact percentiles. */
  async #withinMemory<Result>(
    columnCount: number,
    signal: AbortSignal,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    throwIfCancelled(signal);
    const own = new AbortController();
    const cancel = (): void => own.abort();
    const maxBytes = process.memoryUsage.rss() + this.#memoryBytes + columnCount * BYTES_PER_COLUMN + MAX_OTHER_BYTES;
    const message =
      `The query needs more than ${describeBytes(this.#memoryBytes)} of memory. Narrow the query or range, ` +
      'use approx_quantile for percentiles, or set KERF_SQL_MEMORY higher.';
    const timer = setInterval(() => {
      if (process.memoryUsage.rss() > maxBytes) own.abort(new KerfError('failure', message));
    }, MEMORY_CHECK_MILLISECONDS);
    signal.addEventListener('abort', cancel);
    try {
      return await work(own.signal);
    } finally {
      clearInterval(timer);
      signal.removeEventListener('abort', cancel);
    }
  }
}
