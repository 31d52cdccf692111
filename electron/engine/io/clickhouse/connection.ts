// One server, through the official client.
import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { Readable } from 'node:stream';
import { ClickHouseLogLevel, createClient, type ClickHouseClient } from '@clickhouse/client';
import { cancelledError } from '../../../../shared/errors.ts';
import type { TableAddress } from './address.ts';
import { describeFailure, ServerError } from './server-error.ts';
import { identifier, literal } from './sql-text.ts';

const DESCRIBE_TIMEOUT_MILLISECONDS = 10_000;
const QUERY_TIMEOUT_MILLISECONDS = 300_000;
const KILL_TIMEOUT_MILLISECONDS = 1000;

/** The values of a result's row. A 64-bit integer comes as a number or as text, depending on the release. */
export type Cells = unknown[];

export interface Column {
  name: string;
  type: string;
}

export type TlsFiles = NonNullable<Parameters<typeof createClient>[0]>['tls'];

/** Its calls reject with a `ServerError`, or with a `cancelled` error once their signal aborts. */
export class Connection {
  readonly address: TableAddress;
  /** The table's name, quoted. */
  readonly table: string;

  readonly #client: ClickHouseClient;
  readonly #verb: string;
  readonly #closing = new AbortController();

  /** `verb` completes "Cannot … URL" in errors. */
  constructor(address: TableAddress, verb: string, tls?: TlsFiles) {
    this.address = address;
    this.table = `${identifier(address.database)}.${identifier(address.table)}`;
    this.#verb = verb;
    setMaxListeners(0, this.#closing.signal);
    this.#client = createClient({
      url: address.origin,
      username: address.user,
      password: address.password,
      application: 'kerf',
      request_timeout: address.timeoutMilliseconds ?? QUERY_TIMEOUT_MILLISECONDS,
      // Servers close idle sockets after as little as a second, and a request that meets the closing is lost.
      keep_alive: { enabled: true, idle_socket_ttl: 500 },
      log: { level: ClickHouseLogLevel.OFF },
      tls,
    });
  }

  /** As the first request, this one is soon given up. */
  async describe(signal?: AbortSignal): Promise<Column[]> {
    const timeout = this.address.timeoutMilliseconds ?? DESCRIBE_TIMEOUT_MILLISECONDS;
    const columns: Column[] = [];
    for await (const lines of this.#request(`DESCRIBE TABLE ${this.table} FORMAT JSONEachRow`, { signal, timeout }))
      for (const line of lines) columns.push(this.#parse(line) as unknown as Column);
    return columns;
  }

  /** Streams `SELECT expressions FROM table rest`. In `rest`, an expression is `_k` and its first index. */
  async *select(expressions: readonly string[], rest: string, signal?: AbortSignal): AsyncGenerator<Cells[]> {
    // ClickHouse 18 cannot give one expression two names.
    const names = expressions.map((expression) => `_k${expressions.indexOf(expression)}`);
    const list = [...new Set(expressions.map((expression, index) => `${expression} AS ${names[index]}`))].join(', ');
    const cellsOf = (row: Record<string, unknown>): Cells => names.map((name) => row[name]);
    for await (const lines of this.#request(`SELECT ${list} FROM ${this.table} ${rest} FORMAT JSONEachRow`, { signal }))
      yield lines.map((line) => cellsOf(this.#parse(line)));
  }

  async selectAll(expressions: readonly string[], rest: string, signal?: AbortSignal): Promise<Cells[]> {
    const chunks: Cells[][] = [];
    for await (const rows of this.select(expressions, rest, signal)) chunks.push(rows);
    return chunks.flat();
  }

  /** For a statement without a result. `data` follows an INSERT. */
  async run(sql: string, data?: Buffer): Promise<void> {
    for await (const lines of this.#request(sql, { data })) for (const line of lines) this.#parse(line);
  }

  close(): void {
    this.#closing.abort();
    // What was running is first told to stop.
    setTimeout(() => void this.#client.close(), KILL_TIMEOUT_MILLISECONDS).unref();
  }

  /** A query that fails after its first rows has sent status 200, and appends the error to them. */
  #parse(line: string): Record<string, unknown> {
    let row: Record<string, unknown>;
    try {
      row = JSON.parse(line) as Record<string, unknown>;
    } catch {
      throw this.#failure(new Error(line));
    }
    if (typeof row.exception === 'string') throw this.#failure(new Error(row.exception));
    return row;
  }

  #failure(error: unknown): ServerError {
    return error instanceof ServerError ? error : describeFailure(error, this.address, this.#verb);
  }

  async *#request(
    query: string,
    { signal, timeout, data }: { signal?: AbortSignal; timeout?: number; data?: Buffer },
  ): AsyncGenerator<string[]> {
    const signals = [this.#closing.signal, ...(signal ? [signal] : [])];
    if (signals.some(({ aborted }) => aborted)) throw cancelledError();
    const request = new AbortController();
    const id = randomUUID();
    let response: Readable | undefined;
    function stop(): void {
      request.abort();
      response?.destroy(new Error('Timeout'));
    }
    for (const each of signals) each.addEventListener('abort', stop);
    const timer = timeout === undefined ? undefined : setTimeout(stop, timeout);
    try {
      const common = { query, query_id: id, abort_signal: request.signal };
      // A Distributed table would otherwise acknowledge rows that it has only queued for its shards.
      const insert = data && {
        values: Readable.from([data], { objectMode: false }),
        clickhouse_settings: { insert_distributed_sync: 1 as const },
      };
      response = (await this.#client.exec({ ...common, ...insert })).stream as Readable;
      let rest = '';
      for await (const text of response.setEncoding('utf8') as AsyncIterable<string>) {
        const lines = text.split('\n');
        lines[0] = rest + lines[0];
        rest = lines.pop()!;
        if (lines.length > 0) yield lines.filter((line) => line.trim() !== '');
      }
      if (rest.trim() !== '') yield [rest];
    } catch (error) {
      if (!signals.some(({ aborted }) => aborted))
        throw this.#failure(request.signal.aborted ? new Error('Timeout') : error);
      if (query.startsWith('SELECT')) this.#kill(id);
      throw cancelledError();
    } finally {
      clearTimeout(timer);
      for (const each of signals) each.removeEventListener('abort', stop);
    }
  }

  /** A server goes on with a query whose client has gone. If it refuses to stop, only its own time is lost. */
  #kill(id: string): void {
    const query = `KILL QUERY WHERE query_id = ${literal(id)} ASYNC`;
    this.#client.command({ query, abort_signal: AbortSignal.timeout(KILL_TIMEOUT_MILLISECONDS) }).catch(() => {});
  }
}
