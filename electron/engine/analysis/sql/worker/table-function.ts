// The table function through which DuckDB pulls the log's rows from the engine's thread.
import { parentPort, receiveMessageOnPort } from 'node:worker_threads';
import * as duckdb from '@duckdb/node-bindings';
import { POSTED, STOPPED, type BatchMessage, type FromWorker, type WorkerData } from '../database/protocol.ts';
import type { Column, ColumnType } from '../table/columns.ts';
import type { RowBatch } from '../table/row-batch.ts';
import { ChunkWriter } from './write-chunks.ts';

export const TABLE_FUNCTION = 'kerf_entries';

function logicalType(type: ColumnType): duckdb.LogicalType {
  if (type === 'DECIMAL(38,0)') return duckdb.create_decimal_type(38, 0);
  return duckdb.create_logical_type(duckdb.Type[type === 'TIMESTAMPTZ' ? 'TIMESTAMP_TZ' : type]);
}

const post = (message: FromWorker): void => parentPort!.postMessage(message);

let lastScan = 0;

export class TableFunction {
  readonly #channel: WorkerData;
  #columns: Column[] = [];
  /** For each scan, the batches that have arrived. A self-join has several scans. */
  readonly #queues = new Map<number, (RowBatch | null)[]>();

  constructor(connection: duckdb.Connection, channel: WorkerData) {
    this.#channel = channel;
    const table = duckdb.create_table_function();
    duckdb.table_function_set_name(table, TABLE_FUNCTION);
    duckdb.table_function_supports_projection_pushdown(table, true);
    duckdb.table_function_set_bind(table, (info) => {
      for (const { name, type } of this.#columns) duckdb.bind_add_result_column(info, name, logicalType(type));
      duckdb.bind_set_bind_data(info, {});
    });
    duckdb.table_function_set_init(table, (info) => duckdb.init_set_init_data(info, this.#startScan(info)));
    duckdb.table_function_set_function(table, (info, chunk) => {
      try {
        (duckdb.function_get_init_data(info) as ChunkWriter).fill(chunk);
      } catch (error) {
        duckdb.function_set_error(info, (error as Error).message);
      }
    });
    duckdb.register_table_function(connection, table);
    duckdb.destroy_table_function_sync(table);
  }

  /** Sets the table's columns for the next statement, and drops the batches that the last one left. */
  reset(columns: Column[]): void {
    this.#columns = columns;
    this.#queues.clear();
    this.#receive();
  }

  #startScan(info: duckdb.TableFunctionInitInfo): ChunkWriter {
    const scan = ++lastScan;
    const length = duckdb.init_get_column_count(info);
    const indexes = Array.from({ length }, (_, at) => duckdb.init_get_column_index(info, at));
    const columns = indexes.map((index) => ({ index, type: this.#columns[index]!.type }));
    return new ChunkWriter(columns, () => {
      // Only now, since DuckDB sets up some scans long before it reads them, and never reads others.
      if (!this.#queues.has(scan)) {
        this.#queues.set(scan, []);
        post({ kind: 'scan', scan, indexes });
      }
      return this.#takeBatch(scan);
    });
  }

  #takeBatch(scan: number): RowBatch | null {
    const { flags } = this.#channel;
    const queue = this.#queues.get(scan)!;
    for (;;) {
      const posted = Atomics.load(flags, POSTED);
      if (Atomics.load(flags, STOPPED) === 1) throw new Error('The scan was stopped.');
      this.#receive();
      if (queue.length > 0) break;
      Atomics.wait(flags, POSTED, posted);
    }
    if (queue[0] === null) return null;
    post({ kind: 'taken', scan });
    return queue.shift()!;
  }

  #receive(): void {
    for (let received; (received = receiveMessageOnPort(this.#channel.batchPort));) {
      const { scan, batch } = received.message as BatchMessage;
      this.#queues.get(scan)?.push(batch);
    }
  }
}
