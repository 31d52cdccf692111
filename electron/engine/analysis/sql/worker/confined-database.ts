import { DuckDBConnection, StatementType } from '@duckdb/node-api';
import * as duckdb from '@duckdb/node-bindings';
import { quoteName, type SqlValue } from '../../../../../shared/api/sql-model.ts';
import { KerfError } from '../../../../../shared/errors.ts';
import {
  BYTES_PER_COLUMN,
  type DatabaseSettings,
  type QueryNeeds,
  type Requests,
  type ResultShape,
  type WorkerData,
} from '../database/protocol.ts';
import { POSITION_COLUMN, foldName, type Column } from '../table/columns.ts';
import { describeError } from './describe-error.ts';
import { needsOf, withPositions, type TreeNode } from './query-tree.ts';
import { toSqlValue } from './result-values.ts';
import { TABLE_FUNCTION, TableFunction } from './table-function.ts';

const RESULT = 'kerf_result';

/** A row group of a Parquet file is built in memory. */
const MAX_ROW_GROUP_CELLS = 500_000;

const quoteText = (text: string): string => `'${text.replaceAll("'", "''")}'`;
const withoutFinalSemicolon = (sql: string): string => sql.replace(/;\s*$/, '');

const notOneQuery = (): KerfError =>
  new KerfError('usage', 'Give one SELECT statement. SQL can read only the table log, and write nothing.');

function configOf({ memoryBytes, spillBytes, folder }: DatabaseSettings): duckdb.Config {
  const config = duckdb.create_config();
  const options = {
    // The pool does most of the work. A second thread would spin while the first waits for rows, and take a core from it.
    threads: '1',
    memory_limit: `${memoryBytes}B`,
    temp_directory: folder,
    ...(spillBytes === null ? {} : { max_temp_directory_size: `${spillBytes}B` }),
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    allow_community_extensions: 'false',
    allow_persistent_secrets: 'false',
  };
  for (const [name, value] of Object.entries(options)) duckdb.set_config(config, name, value);
  return config;
}

/** A database in memory that has the table `log`, and can open no file outside its own temporary folder. */
export class ConfinedDatabase implements Requests {
  readonly #channel: WorkerData;
  #settings!: DatabaseSettings;
  #database: duckdb.Database | undefined;
  #connection!: DuckDBConnection;
  #table!: TableFunction;
  /** The columns of the result that the user asked for, then any position. */
  #resultColumns: string[] = [];

  constructor(channel: WorkerData) {
    this.#channel = channel;
  }

  async open(settings: DatabaseSettings): Promise<void> {
    this.#settings = settings;
    this.#database = await duckdb.open(':memory:', configOf(settings));
    const connection = await duckdb.connect(this.#database);
    this.#connection = new DuckDBConnection(connection);
    this.#table = new TableFunction(connection, this.#channel);
    await this.#connection.run(
      `SET TimeZone = 'UTC'; SET Calendar = 'gregorian'; SET errors_as_json = true;
       SET enable_external_access = false; SET allowed_configs = ['memory_limit']; SET lock_configuration = true`,
    );
  }

  interrupt(): void {
    if (this.#database) this.#connection?.interrupt();
  }

  inspect(sql: string): Promise<QueryNeeds> {
    return this.#describing(sql, [], async () => {
      const tree = await this.#treeOf(sql);
      if (tree.statements && tree.statements.length !== 1) throw notOneQuery();
      if (!tree.statements) await this.#connection.extractStatements(sql);
      // Only a SELECT has a tree, unless it has a PIVOT whose columns DuckDB must first find.
      const isPivot = /^\s*(?:pivot|(?:select|from|with)\b[^]*\bpivot)\b/i.test(sql);
      if (!tree.statements && (!isPivot || withoutFinalSemicolon(sql).includes(';'))) throw notOneQuery();
      return needsOf(tree);
    });
  }

  /**
   * The result goes into a table, which can spill to disk and be read in any order. Streaming it instead would be wrong:
   * the binding reports an error in the middle of a stream as its end.
   */
  run(sql: string, columns: Column[], wantsPositions: boolean): Promise<ResultShape> {
    return this.#describing(sql, columns, async () => {
      const tree = await this.#treeOf(sql);
      const ownColumns = wantsPositions ? columns.slice(0, -1) : columns;
      await this.#defineLog(ownColumns);
      if (!tree.statements) {
        await this.#allowColumns(columns.length);
        await this.#storeResult(`(${withoutFinalSemicolon(sql)}\n)`, (position) => position - 1);
        return this.#describeResult();
      }
      await this.#allowColumns(await this.#check(sql));
      const linked = wantsPositions ? await this.#linked(sql, tree, columns) : null;
      if (linked === null) await this.#defineLog(ownColumns);
      const added = Buffer.byteLength(linked ?? sql) - Buffer.byteLength(sql);
      const tableAt = tree.statements[0]!.node.from_table?.query_location ?? Infinity;
      await this.#storeResult(`query(${quoteText(linked ?? sql)})`, (at) => (at > tableAt ? at - added : at));
      return this.#describeResult();
    });
  }

  readRows(from: number, count: number): Promise<SqlValue[][]> {
    return this.#describing('', [], async () => {
      const names = this.#resultColumns.map(quoteName).join(', ');
      // An offset reads all the rows before it. Row ids do not, but a column of that name hides them.
      const page = this.#resultColumns.some((name) => foldName(name) === 'rowid')
        ? `LIMIT ${count} OFFSET ${from}`
        : `WHERE rowid >= ${from} AND rowid < ${from + count}`;
      const rows = await this.#connection.runAndReadAll(`SELECT ${names} FROM ${RESULT} ${page}`);
      return rows.getRows().map((row) => row.map(toSqlValue));
    });
  }

  writeParquet(path: string, columns: Column[] | null): Promise<void> {
    return this.#describing('', [], async () => {
      if (columns) await this.#defineLog(columns);
      const names =
        columns?.map(({ name }) => name) ?? this.#resultColumns.filter((name) => name !== POSITION_COLUMN.name);
      const rows = `SELECT ${names.map(quoteName).join(', ')} FROM ${columns ? 'log' : RESULT}`;
      await this.#allowColumns(names.length);
      const groupRows = Math.ceil(MAX_ROW_GROUP_CELLS / Math.max(names.length, 16));
      await this.#connection.run(
        `COPY (${rows}) TO ${quoteText(path)} (FORMAT parquet, COMPRESSION zstd, ROW_GROUP_SIZE ${groupRows})`,
      );
    });
  }

  async close(): Promise<void> {
    if (!this.#database) return;
    this.#table?.reset([]);
    this.#connection?.closeSync();
    duckdb.close_sync(this.#database);
    this.#database = undefined;
  }

  async #describing<Result>(sql: string, columns: Column[], work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw describeError(error, sql, columns, this.#settings);
    }
  }

  async #treeOf(sql: string): Promise<TreeNode> {
    if (sql.includes('\0')) throw new KerfError('usage', 'SQL cannot hold a NUL character. Write chr(0).');
    const serialise = `SELECT json_serialize_sql(${quoteText(sql)}, skip_null := true, skip_empty := true)`;
    return JSON.parse((await this.#connection.runAndReadAll(serialise)).value(0, 0) as string) as TreeNode;
  }

  async #defineLog(columns: Column[]): Promise<void> {
    this.#table.reset(columns);
    await this.#connection.run(
      `DROP TABLE IF EXISTS ${RESULT}; CREATE OR REPLACE VIEW log AS FROM ${TABLE_FUNCTION}()`,
    );
  }

  /** Binds the query as the user wrote it, so that an error is in their terms. Returns its number of columns. */
  async #check(sql: string): Promise<number> {
    const prepared = await this.#connection.prepare(sql);
    const isQuery = prepared.statementType === StatementType.SELECT;
    const { columnCount } = prepared;
    prepared.destroySync();
    if (!isQuery) throw notOneQuery();
    return columnCount;
  }

  async #allowColumns(count: number): Promise<void> {
    await this.#connection.run(`SET memory_limit = '${this.#settings.memoryBytes + count * BYTES_PER_COLUMN}B'`);
  }

  /** The query with positions, if it can have them. It leaves the table with their column. */
  async #linked(sql: string, tree: TreeNode, columns: Column[]): Promise<string | null> {
    const linked = withPositions(sql, tree);
    if (linked === null) return null;
    await this.#defineLog(columns);
    return this.#check(linked).then(
      () => linked,
      () => null,
    );
  }

  /** `toOwn` maps an error's position in `source` to the user's text. */
  async #storeResult(source: string, toOwn: (position: number) => number): Promise<void> {
    const head = `CREATE TABLE ${RESULT} AS FROM `;
    // `query` parses its argument as a text of its own.
    const start = source.startsWith('query') ? 0 : head.length;
    try {
      await this.#connection.run(head + source);
    } catch (error) {
      const moved = (_: string, at: string): string => `"position":"${Math.max(0, toOwn(Number(at) - start))}"`;
      throw new Error((error as Error).message.replace(/"position":"(\d+)"/, moved), { cause: error });
    }
  }

  async #describeResult(): Promise<ResultShape> {
    const empty = await this.#connection.run(`FROM ${RESULT} LIMIT 0`);
    const all = empty.columnNames().map((name, index) => ({ name, type: String(empty.columnType(index)) }));
    const columns = all.filter(({ name }) => name !== POSITION_COLUMN.name);
    const hasPositions = columns.length < all.length;
    this.#resultColumns = [...columns, ...(hasPositions ? [POSITION_COLUMN] : [])].map(({ name }) => name);
    const count = await this.#connection.runAndReadAll(`SELECT count(*) FROM ${RESULT}`);
    return { columns, rowCount: Number(count.value(0, 0)), hasPositions };
  }
}
