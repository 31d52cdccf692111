// Loads entries into a ClickHouse table, adding only those that it lacks.
import type { Micros } from '../../../../../shared/time/micros.ts';
import { parseTableAddress, type TableAddress } from '../../../io/clickhouse/address.ts';
import { Connection, type TlsFiles } from '../../../io/clickhouse/connection.ts';
import { createTable, isKerfTable, TABLE_COLUMNS, NO_TIME } from '../../../io/clickhouse/kerf-table.ts';
import { ServerError } from '../../../io/clickhouse/server-error.ts';
import { and, FALSE, identifier, isIn, or } from '../../../io/clickhouse/sql-text.ts';
import { readCertificates } from '../base/certificates.ts';
import { ConfigurationError } from '../base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry, Receipt } from '../base/destination.ts';
import type { MessageBatch } from '../base/message-batch.ts';
import { encodeRow, identify, remainderOf, shortId } from './encode-row.ts';

/** So many ids stay within the server's default limit on the length of a query. */
const MAX_IDS = 8000;

type Identity = ReturnType<typeof identify>;

class TableDestination implements Destination {
  readonly url: string;
  readonly usesTls: boolean;
  readonly needsIds = true;

  readonly #address: TableAddress;
  readonly #host: string;
  readonly #tls: TlsFiles;
  /** The latest timestamp of each source, which an entry without one goes with. */
  readonly #lastTimes = new Map<string, Micros>();
  #connection: Connection | undefined;

  constructor(url: string, options: DestinationOptions) {
    const address = parseTableAddress(url, true);
    this.#address = { ...address, timeoutMilliseconds: address.timeoutMilliseconds ?? options.connectMilliseconds };
    this.url = address.url;
    this.usesTls = address.origin.startsWith('https:');
    this.#host = options.host === undefined ? '' : `${options.host}/`;
    const { ca, cert, key } = readCertificates(options);
    this.#tls = (ca ?? cert) === undefined ? undefined : ({ ca_cert: ca, cert, key } as TlsFiles);
  }

  encode(entry: OutgoingEntry, sourceName: string): string {
    const { source, time } = entry;
    // The log's name survives rotation, and the folder tells web1/app.log from web2/app.log.
    const ownName = entry.rowKey === undefined ? source.slice(0, source.lastIndexOf('/') + 1) + sourceName : source;
    const log = this.#host + ownName;
    if (time !== null) this.#lastTimes.set(source, time);
    return encodeRow(entry, shortId(entry.id!), time ?? this.#lastTimes.get(source) ?? NO_TIME, log);
  }

  /** Each insert makes a part on the server's disk, so batches should be large: nothing is sent until one is due. */
  async writeAhead(): Promise<void> {}

  async send(batch: MessageBatch): Promise<Receipt> {
    try {
      const connection = this.#connection ?? (await this.#connect());
      const rows = await this.#lacking(connection, [...batch.messages()]);
      const columns = Object.keys(TABLE_COLUMNS).map(identifier).join(', ');
      if (rows.length > 0)
        await connection.run(`INSERT INTO ${connection.table} (${columns}) FORMAT TabSeparated`, Buffer.concat(rows));
      return {};
    } catch (error) {
      if (!(error instanceof ServerError)) throw error;
      throw error.failure === 'refused' ? new ConfigurationError(error.reason) : new Error(error.reason);
    }
  }

  disconnect(): void {
    this.#connection?.close();
    this.#connection = undefined;
  }

  async #connect(): Promise<Connection> {
    const connection = (this.#connection = new Connection(this.#address, 'send to', this.#tls));
    const columns = await connection.describe().catch(async (error: unknown) => {
      if (!(error instanceof ServerError) || error.failure !== 'missing') throw error;
      await connection.run(createTable(connection.table));
      return connection.describe();
    });
    if (isKerfTable(columns)) return connection;
    throw new ConfigurationError('the table has other columns than those Kerf writes. Name a new table');
  }

  /** By id, the offset up to which the table holds each of these entries. */
  async #held(connection: Connection, identities: Identity[]): Promise<Map<string, number>> {
    const held = new Map<string, number>();
    for (let at = 0; at < identities.length; at += MAX_IDS) {
      const some = identities.slice(at, at + MAX_IDS);
      const times = some.filter(({ isTimed }) => isTimed).map(({ micros }) => micros);
      const inSpan = times.length > 0 ? `(micros >= ${Math.min(...times)} AND micros <= ${Math.max(...times)})` : FALSE;
      // Which time an entry without one goes with depends on what else was loaded, so it may be anywhere.
      const where = and(
        or(inSpan, times.length < some.length ? 'timed = 0' : FALSE),
        isIn('id', [...new Set(some.map(({ id }) => id))]),
      );
      const found = await connection.selectAll(
        ['toString(id)', 'max(`offset` + length(raw))'],
        `WHERE ${where} GROUP BY id`,
      );
      for (const [id, end] of found) held.set(String(id), Number(end));
    }
    return held;
  }

  async #lacking(connection: Connection, rows: Buffer[]): Promise<Buffer[]> {
    const identities = rows.map(identify);
    const held = await this.#held(connection, identities);
    // An entry that grew while it was followed can be in a batch twice, and the later is the whole one.
    const latest = new Map(identities.map(({ id }, index) => [id, index]));
    return [...latest].flatMap(([id, index]) => {
      const heldUntil = held.get(id);
      if (heldUntil === undefined) return rows[index]!;
      return heldUntil < identities[index]!.end ? remainderOf(rows[index]!, heldUntil) : [];
    });
  }
}

export const createDestination = (url: string, options: DestinationOptions): Destination =>
  new TableDestination(url, options);
