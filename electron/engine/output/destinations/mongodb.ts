// A collection in MongoDB. The driver reads the address, which may name several hosts.
import { MongoBulkWriteError, MongoClient, MongoServerError, MongoServerSelectionError } from 'mongodb';
import type { BulkWriteResult, Collection, MongoClientOptions, WriteError } from 'mongodb';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { MILLISECOND, type Micros } from '../../../../shared/time/micros.ts';
import { addressError } from './base/address.ts';
import { readCertificates } from './base/certificates.ts';
import { CONNECT_MILLISECONDS, ConfigurationError, REPLY_MILLISECONDS } from './base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry, Receipt } from './base/destination.ts';
import { documentFieldName, renameFields } from './base/field-names.ts';
import type { MessageBatch } from './base/message-batch.ts';

interface EntryDocument {
  _id: string;
  time: Date | null;
  /** What `time` lacks, since a date holds only milliseconds. Absent if it is 0. */
  micros?: number;
  level: string | null;
  message: string;
  /** A map, because the driver gives a meaning to some properties of an object, such as `_bsontype`. */
  fields: Map<string, FieldValue>;
  raw: string;
  source: string;
  offset: number;
}

type Message = Omit<EntryDocument, 'time' | 'fields'> & { time: Micros | null; fields: [string, FieldValue][] };

const EXAMPLE = 'mongodb://user:${PASSWORD}@db.example.com/database?collection=entries';
const ADDRESS = /^(mongodb(?:\+srv)?):\/\/([^/?]*@)?([^/?@]+)\/([^/?@]+)(?:\?([^@]*))?$/i;
/** Options that would turn off verification or acknowledgements, or that need a package which Kerf does not include. */
const UNSUPPORTED =
  /^(tlsInsecure=true|tlsAllowInvalid\w+=true|w=0$|authMechanism=(GSSAPI|MONGODB-(AWS|OIDC))|proxyHost=|compressors=(?!zlib$))/i;

const DUPLICATE_KEY = 11000;
/** A bad value, a failed validator, a duplicate in another index, and keys or documents that are too large. */
const DOCUMENT_ERRORS = [2, 121, DUPLICATE_KEY, 10334, 17280, 16755];
/** Unauthorized, AuthenticationFailed, InvalidNamespace, and Atlas's code for the first two. */
const CONFIGURATION_ERRORS = [13, 18, 73, 8000];

function documentOf(message: Buffer): EntryDocument {
  const { time, fields, ...rest } = JSON.parse(message.toString()) as Message;
  const date = time === null ? null : new Date(Math.floor(time / MILLISECOND));
  const micros = date ? time! - date.getTime() * MILLISECOND : 0;
  return { ...rest, time: date, ...(micros > 0 && { micros }), fields: new Map(fields) };
}

function explain(error: unknown): unknown {
  if (error instanceof MongoServerSelectionError) {
    const cause = [...(error.reason?.servers.values() ?? [])].find((server) => server.error)?.error;
    return new Error(cause?.message ?? 'no primary server answered. Check the address and the network', { cause });
  }
  if (error instanceof MongoServerError && CONFIGURATION_ERRORS.includes(Number(error.code)))
    return new ConfigurationError(`${error.message.replace(/\.$/, '')}. Check the user, the password and ?authSource=`);
  return error;
}

/** The documents that an unordered write left out. It throws unless all the others are acknowledged. */
async function errorsOf(write: Promise<BulkWriteResult>): Promise<WriteError[]> {
  try {
    await write;
    return [];
  } catch (error) {
    if (!(error instanceof MongoBulkWriteError) || error.result.getWriteConcernError()) throw error;
    const errors = [error.writeErrors].flat();
    if (errors.length === 0) throw error;
    const other = errors.find(({ code }) => !DOCUMENT_ERRORS.includes(code));
    if (other) throw new Error(other.errmsg, { cause: error });
    return errors;
  }
}

const isRepeat = ({ code, errmsg = '' }: WriteError): boolean => code === DUPLICATE_KEY && / index: _id_ /.test(errmsg);

class MongoDestination implements Destination {
  readonly url: string;
  readonly usesTls: boolean;
  readonly needsIds = true;
  /** Well below the server's limits of 16 MiB and 100,000 documents, so the driver sends a batch as one command. */
  readonly limits = { maxMessageBytes: 8 * 1024 * 1024, maxBatchBytes: 2 * 1024 * 1024 };

  readonly #createClient: () => MongoClient;
  readonly #collection: string;
  #client: MongoClient | null = null;
  #abort: (error: Error) => void = () => {};

  constructor(url: string, options: DestinationOptions) {
    const [, scheme, login = '', hosts, database, query] = ADDRESS.exec(url) ?? [];
    if (!scheme)
      throw addressError(url, 'it needs a host and a database, and a password must be percent-encoded', EXAMPLE);
    const parameters = new URLSearchParams(query);
    this.#collection = parameters.get('collection') ?? 'entries';
    parameters.delete('collection');
    if (!/^(?!system\.)[^$\0]+$/.test(this.#collection))
      throw addressError(url, 'no collection can have that name', EXAMPLE);
    for (const [name, value] of parameters)
      if (UNSUPPORTED.test(`${name}=${value}`)) throw addressError(url, `Kerf does not support this ${name}`, EXAMPLE);

    this.url = `${scheme.toLowerCase()}://${hosts}/${database}`;
    const uri = `${scheme.toLowerCase()}://${login}${hosts}/${database}?${parameters}`;
    this.usesTls = (parameters.get('tls') ?? parameters.get('ssl') ?? String(/srv$/i.test(scheme))) === 'true';
    const timeout = options.connectMilliseconds ?? CONNECT_MILLISECONDS;
    const { ca, cert, key, allowPartialTrustChain } = readCertificates(options);
    const settings: MongoClientOptions = {
      ...(ca && { ca, allowPartialTrustChain }),
      ...(cert && { cert, key }),
      connectTimeoutMS: timeout,
      serverSelectionTimeoutMS: timeout,
      socketTimeoutMS: REPLY_MILLISECONDS,
    };
    this.#createClient = () => new MongoClient(uri, settings);
    try {
      this.#createClient().db();
    } catch (error) {
      // Some of the driver's messages quote the address.
      const { message } = error as Error;
      throw addressError(url, message.includes('://') ? 'it is not a valid connection string' : message, EXAMPLE);
    }
  }

  encode({ id, time, level, message, fields, raw, source, offset }: OutgoingEntry): string {
    const pairs = [...renameFields(fields, documentFieldName)];
    return JSON.stringify({ _id: id!, time, level, message, fields: pairs, raw, source, offset } satisfies Message);
  }

  async send(batch: MessageBatch): Promise<Receipt> {
    const client = (this.#client ??= this.#createClient());
    const documents = [...batch.messages()].map(documentOf);
    try {
      return await new Promise((resolve, reject) => {
        this.#abort = reject;
        this.#write(client.db().collection<EntryDocument>(this.#collection), documents).then(resolve, reject);
      });
    } catch (error) {
      throw explain(error);
    }
  }

  disconnect(): void {
    this.#abort(new Error('the connection was closed'));
    this.#client?.close().catch(() => {});
    this.#client = null;
  }

  /** Inserts what the collection lacks, and then replaces the documents whose entries have gained lines. */
  async #write(collection: Collection<EntryDocument>, documents: EntryDocument[]): Promise<Receipt> {
    const inserts = documents.map((document) => ({ insertOne: { document } }));
    const errors = await errorsOf(collection.bulkWrite(inserts, { ordered: false }));
    const refused = errors
      .filter((error) => !isRepeat(error))
      .map(({ index, errmsg = '' }) => ({ index, reason: errmsg }));
    const repeats = errors.filter(isRepeat).map(({ index }) => index);
    if (repeats.length === 0) return { refused };

    const replacements = repeats.map((index) => {
      const { _id, ...replacement } = documents[index]!;
      const isShorter = { $lt: [{ $strLenBytes: '$raw' }, Buffer.byteLength(replacement.raw)] };
      return { replaceOne: { filter: { _id, $expr: isShorter }, replacement } };
    });
    for (const { index, errmsg = '' } of await errorsOf(collection.bulkWrite(replacements, { ordered: false })))
      refused.push({ index: repeats[index]!, reason: errmsg });
    return { refused };
  }
}

export const createDestination = (url: string, options: DestinationOptions): Destination =>
  new MongoDestination(url, options);
