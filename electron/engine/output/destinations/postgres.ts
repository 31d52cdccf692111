// A table in PostgreSQL, filled by COPY.
import { userInfo } from 'node:os';
import { finished } from 'node:stream/promises';
import { Client, DatabaseError, escapeIdentifier, type ClientConfig } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import pgpass from 'pgpass';
import { toIso } from '../../../../shared/time/micros.ts';
import { fieldsAsJson } from '../writers/write-jsonl.ts';
import { addressError, readAddress } from './base/address.ts';
import { readCertificates } from './base/certificates.ts';
import { CONNECT_MILLISECONDS, ConfigurationError, REPLY_MILLISECONDS, RefusalError } from './base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry, Receipt } from './base/destination.ts';
import { renameFields } from './base/field-names.ts';
import type { MessageBatch } from './base/message-batch.ts';

const EXAMPLE = 'postgres://user:${PASSWORD}@db.example.com/database?table=entries';
const PARAMETERS = ['table', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'host', 'options', 'channel_binding'];
const TLS_MODES = ['require', 'verify-ca', 'verify-full'];
/** The server would silently cut a longer name. */
const MAX_NAME_BYTES = 63;

const COLUMNS = 'id, time, level, source, "offset", message, fields, raw';
const COLUMN_TYPES =
  'id uuid NOT NULL, time timestamptz, level text, source text NOT NULL, "offset" bigint NOT NULL, ' +
  'message text NOT NULL, fields jsonb NOT NULL, raw text NOT NULL';
const STAGING = 'pg_temp.kerf_staging';
const INSPECT = `
  SELECT to_regclass($1) IS NOT NULL AS "exists", EXISTS (
    SELECT FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
    WHERE indrelid = to_regclass($1) AND indisunique AND indnkeyatts = 1 AND indpred IS NULL AND attname = 'id'
  ) AS "hasKey"`;

const UNIQUE_VIOLATION = '23505';
/** By the start of the SQLSTATE: bad data, a broken constraint, a size limit, or an exception raised by a trigger. */
const ROW_ERRORS = /^(22|23|54|P0)/;
const REMEDIES: [RegExp, string][] = [
  [/^28/, 'Check the user and password, and whether the server wants ?sslmode=require'],
  [/^3[DF]/, 'Create it, or name another'],
  [/^42501/, 'Grant it, or use another user'],
  [/^42/, 'Name a new table with ?table='],
  [/^25006/, 'Send to the primary server'],
];

const COPY_ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r', '\0': '\ufffd' };
const NEEDS_ESCAPE = /[\\\t\n\r\0]/;
const ALL_NEEDING_ESCAPE = new RegExp(NEEDS_ESCAPE, 'g');
const NULL = '\\N';

const copyText = (text: string): string =>
  NEEDS_ESCAPE.test(text) ? text.replace(ALL_NEEDING_ESCAPE, (character) => COPY_ESCAPES[character]!) : text;

/** jsonb can hold neither a NUL nor half a surrogate pair. */
const storable = (text: string): string => text.replace(/[\0\p{Cs}]/gu, '\ufffd');

function copyFields(entry: OutgoingEntry): string {
  const json = fieldsAsJson(entry);
  if (!json.includes('\\')) return json;
  if (!json.includes('\\u')) return copyText(json);
  const fields = renameFields(entry.fields, storable);
  for (const [name, value] of fields) if (typeof value === 'string') fields.set(name, storable(value));
  return copyText(fieldsAsJson({ ...entry, fields }));
}

/** Where psql would look. */
async function findPassword(config: ClientConfig): Promise<string> {
  const password =
    process.env.PGPASSWORD || (await new Promise<string | undefined>((resolve) => pgpass(config, resolve)));
  if (password) return password;
  throw new ConfigurationError('it wants a password. Put one in the address, in PGPASSWORD or in ~/.pgpass');
}

function explain(error: unknown): unknown {
  if (!(error instanceof DatabaseError)) {
    const { message } = error as Error;
    if (/does not support SSL/.test(message)) return new ConfigurationError('it does not offer TLS. Remove sslmode');
    if (/timeout expired/.test(message)) return new Error('it did not answer. Check the address and the network');
    return error;
  }
  const { code = '', message } = error;
  if (ROW_ERRORS.test(code)) return new RefusalError(message, { isAboutEntries: true });
  const remedy = REMEDIES.find(([codes]) => codes.test(code))?.[1];
  return remedy ? new ConfigurationError(`${message}. ${remedy}`) : new Error(message);
}

class PostgresDestination implements Destination {
  readonly url: string;
  readonly usesTls: boolean;
  readonly needsIds = true;
  readonly limits = { maxMessageBytes: 64 * 1024 * 1024, maxBatchBytes: 8 * 1024 * 1024 };

  readonly #config: ClientConfig;
  /** Quoted. */
  readonly #table: string;
  #client: Client | null = null;
  /** Whether the last batch held entries that the table already had, so that the next probably will. */
  #expectsRepeats = false;

  constructor(url: string, options: DestinationOptions) {
    const address = readAddress(url, { example: EXAMPLE, port: 5432, parameters: PARAMETERS });
    const parameter = (name: string): string | undefined => address.parameters.get(name) ?? undefined;
    const names = (parameter('table') ?? 'entries').split('.');
    if (names.length > 2 || names.some((name) => !/^[^\0]+$/.test(name) || Buffer.byteLength(name) > MAX_NAME_BYTES))
      throw addressError(url, `the table must be NAME or SCHEMA.NAME, each of up to ${MAX_NAME_BYTES} bytes`, EXAMPLE);
    const mode = parameter('sslmode') ?? (TLS_MODES.find((each) => each === process.env.PGSSLMODE) || 'disable');
    if (mode !== 'disable' && !TLS_MODES.includes(mode))
      throw addressError(url, `sslmode must be disable, ${TLS_MODES.join(', ')}`, EXAMPLE);

    this.url = address.shown;
    this.usesTls = address.usesTls || mode !== 'disable';
    this.#table = names.map(escapeIdentifier).join('.');
    const { ca = parameter('sslrootcert'), cert = parameter('sslcert'), key = parameter('sslkey') } = options;
    if ((ca ?? cert ?? key) !== undefined && !this.usesTls)
      throw addressError(url, 'certificates are of use only with ?sslmode=require', EXAMPLE);
    const user = address.user || process.env.PGUSER || userInfo().username;
    this.#config = {
      host: parameter('host') ?? address.host,
      port: address.port,
      user,
      password: () => address.password || findPassword(this.#config),
      database: address.path || process.env.PGDATABASE || user,
      options: parameter('options'),
      ssl: this.usesTls && readCertificates({ ca, cert, key }),
      enableChannelBinding: parameter('channel_binding') !== 'disable',
      application_name: 'kerf',
      connectionTimeoutMillis: options.connectMilliseconds ?? CONNECT_MILLISECONDS,
      keepAlive: true,
    };
  }

  encode(entry: OutgoingEntry): string {
    const { id, time, level, source, offset, message, raw } = entry;
    const head = `${id}\t${time === null ? NULL : toIso(time)}\t${level ?? NULL}\t${copyText(source)}\t${offset}`;
    return `${head}\t${copyText(message)}\t${copyFields(entry)}\t${copyText(raw)}\n`;
  }

  async send(batch: MessageBatch): Promise<Receipt> {
    const silence = new Error(
      `it did not answer within ${REPLY_MILLISECONDS / 1000} s. Check whether the table is locked`,
    );
    const timer = setTimeout(() => this.#client?.connection.stream.destroy(silence), REPLY_MILLISECONDS);
    try {
      const client = this.#client ?? (await this.#connect());
      if (this.#expectsRepeats || !(await this.#append(client, batch))) await this.#merge(client, batch);
      return {};
    } catch (error) {
      throw explain(error);
    } finally {
      clearTimeout(timer);
    }
  }

  disconnect(): void {
    const client = this.#client;
    this.#client = null;
    // Ending says goodbye, which keeps the server's log quiet. A dead server would never answer it.
    client?.end().catch(() => {});
    client?.connection.stream.destroy();
  }

  async #connect(): Promise<Client> {
    const client = new Client(this.#config);
    this.#client = client;
    // A connection that is lost between batches is simply made again.
    client.on('error', () => this.#client === client && this.disconnect());
    await client.connect();
    const inspect = async () =>
      (await client.query<{ exists: boolean; hasKey: boolean }>(INSPECT, [this.#table])).rows[0]!;
    const { exists, hasKey } = await inspect();
    if (exists && !hasKey)
      throw new ConfigurationError(`the table ${this.#table} has no unique column "id". Name a new table with ?table=`);
    if (exists) return client;

    // The lock keeps two first runs from both creating the table.
    await client.query("BEGIN; SELECT pg_advisory_xact_lock(hashtext('kerf'))");
    await client.query(`CREATE TABLE IF NOT EXISTS ${this.#table} (${COLUMN_TYPES})`);
    if (!(await inspect()).hasKey)
      await client.query(`ALTER TABLE ${this.#table} ADD PRIMARY KEY (id); CREATE INDEX ON ${this.#table} (time);
        COMMENT ON TABLE ${this.#table} IS 'Kerf entries, version 1'`);
    await client.query('COMMIT');
    return client;
  }

  async #copy(client: Client, table: string, batch: MessageBatch): Promise<void> {
    await finished(client.query(copyFrom(`COPY ${table} (${COLUMNS}) FROM STDIN`)).end(batch.bytes));
  }

  /** The fast way. False, with nothing added, if the table has one of the entries. */
  async #append(client: Client, batch: MessageBatch): Promise<boolean> {
    try {
      await this.#copy(client, this.#table, batch);
      return true;
    } catch (error) {
      if (error instanceof DatabaseError && error.code === UNIQUE_VIOLATION) return false;
      throw error;
    }
  }

  /** Adds what the table lacks, and brings up to date the entries that have gained lines. */
  async #merge(client: Client, batch: MessageBatch): Promise<void> {
    await client.query(`BEGIN; CREATE TABLE IF NOT EXISTS ${STAGING} (${COLUMN_TYPES}) ON COMMIT DELETE ROWS`);
    await this.#copy(client, STAGING, batch);
    const { rowCount } = await client.query(`
      INSERT INTO ${this.#table} AS stored (${COLUMNS})
      SELECT DISTINCT ON (id) ${COLUMNS} FROM ${STAGING} ORDER BY id, octet_length(raw) DESC
      ON CONFLICT (id) DO UPDATE
      SET (time, level, message, fields, raw) = (excluded.time, excluded.level, excluded.message, excluded.fields, excluded.raw)
      WHERE octet_length(excluded.raw) > octet_length(stored.raw)`);
    await client.query('COMMIT');
    this.#expectsRepeats = rowCount !== batch.length;
  }
}

export const createDestination = (url: string, options: DestinationOptions): Destination =>
  new PostgresDestination(url, options);
