// An index or data stream in Elasticsearch or OpenSearch, which share the bulk API. Each one's client refuses the other.
import { toIso } from '../../../../shared/time/micros.ts';
import { isTransientStatus, type HttpReply } from '../../io/network/http-client.ts';
import { fieldsAsJson } from '../writers/write-jsonl.ts';
import { addressError, readAddress } from './base/address.ts';
import { ConfigurationError } from './base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry, Receipt } from './base/destination.ts';
import { documentFieldName, renameFields } from './base/field-names.ts';
import { HttpEndpoint, checkStatus, jsonOf } from './base/http-endpoint.ts';
import type { MessageBatch } from './base/message-batch.ts';

interface ItemError {
  type?: string;
  reason?: string;
  caused_by?: ItemError;
}

interface Item {
  status: number;
  error?: ItemError;
}

const json = JSON.stringify;
const INDEX_NAME = /^(?![-_+]|\.\.?$)[^A-Z\\/*?"<>| ,#:]{1,255}$/;
const ALREADY_THERE = 409;
const DATA_STREAM_ERROR = /op_type of create/;
const INDEX_ERRORS = /^(index_not_found|index_closed|invalid_index_name|security|cluster_block)_exception$/;

function describeError({ type = 'error', reason = '', caused_by: cause }: ItemError = {}): string {
  return `${type}: ${reason}${cause?.reason ? ` (${cause.reason})` : ''}`;
}

/** A status of 200 says only that the request was read. Each document has a status of its own. */
function itemsOf(reply: HttpReply, count: number): Item[] {
  const { items, error, errors } = (jsonOf(reply) ?? {}) as { items?: object[]; error?: ItemError; errors?: boolean };
  checkStatus(reply, error?.reason === undefined ? undefined : describeError(error));
  if (errors === false) return [];
  if (!Array.isArray(items) || items.length !== count)
    throw new ConfigurationError('its answer is not that of the bulk API. Check the address');
  return items.map((item) => Object.values(item)[0] as Item);
}

function receiptOf(items: readonly Item[]): Receipt {
  const refused: Receipt['refused'] = [];
  let retry: Receipt['retry'];
  for (const [index, { status, error }] of items.entries()) {
    if (status < 300 || status === ALREADY_THERE) continue;
    const reason = describeError(error);
    if (isTransientStatus(status)) (retry ??= { indexes: [], reason }).indexes.push(index);
    else if (INDEX_ERRORS.test(error?.type ?? ''))
      throw new ConfigurationError(`${reason}. Check the index and the user`);
    else refused.push({ index, reason });
  }
  return { refused, retry };
}

class BulkDestination implements Destination {
  readonly url: string;
  readonly usesTls: boolean;
  readonly needsIds = true;
  /** The smallest hosted clusters take requests of 10 MiB. */
  readonly limits = { maxMessageBytes: 8 * 1024 * 1024, maxBatchBytes: 4 * 1024 * 1024, maxBatchEntries: 5000 };

  readonly #endpoint: HttpEndpoint;
  readonly #path: string;
  #isDataStream = false;

  constructor(url: string, options: DestinationOptions) {
    const example = 'elasticsearch+https://user:${PASSWORD}@search.example.com:9200/index';
    const address = readAddress(url, { example, port: 9200, parameters: ['pipeline', 'index'] });
    const folders = address.path.split('/').filter(Boolean);
    const index = address.parameters.get('index') ?? folders.pop() ?? 'kerf';
    if (!INDEX_NAME.test(index))
      throw addressError(url, 'the name of an index is in lower case, without spaces or any of \\/*?"<>|,#:', example);
    const pipeline = address.parameters.get('pipeline');
    const query = pipeline ? `?pipeline=${encodeURIComponent(pipeline)}` : '';
    this.#path = `/${[...folders, index].map(encodeURIComponent).join('/')}/_bulk${query}`;
    this.#endpoint = new HttpEndpoint(address, options);
    this.url = address.shown;
    this.usesTls = address.usesTls;
  }

  /** The id and the length of the text, from which `send` writes the action, and then the document on a line of its own. */
  encode(entry: OutgoingEntry): string {
    const { id, time, level, message, raw, source, offset } = entry;
    const fields = fieldsAsJson({ ...entry, fields: renameFields(entry.fields, documentFieldName) });
    const timestamp = time === null ? '' : `"@timestamp":"${toIso(time)}",`;
    const texts = `"level":${json(level)},"message":${json(message)},"fields":${fields},"raw":${json(raw)}`;
    return `${id} ${raw.length}\n{${timestamp}${texts},"source":${json(source)},"offset":${offset}}\n`;
  }

  async send(batch: MessageBatch): Promise<Receipt> {
    const parts = [...batch.messages()].flatMap((message) => {
      const end = message.indexOf('\n');
      const [id, length] = message.toString('latin1', 0, end).split(' ');
      return [Buffer.from(json(this.#actionFor(id!, Number(length)))), message.subarray(end)];
    });
    const post = { path: this.#path, contentType: 'application/x-ndjson', body: Buffer.concat(parts) };
    const items = itemsOf(await this.#endpoint.post(post), batch.length);
    if (this.#isDataStream || !items.some(({ error }) => DATA_STREAM_ERROR.test(error?.reason ?? '')))
      return receiptOf(items);
    this.#isDataStream = true;
    return this.send(batch);
  }

  disconnect(): void {
    this.#endpoint.close();
  }

  /**
   * With its length as its version, a document is replaced only by an entry that has gained lines. A data stream replaces
   * nothing, so there such an entry is a further document.
   */
  #actionFor(id: string, length: number): object {
    if (this.#isDataStream) return { create: { _id: `${id}-${length}` } };
    return { index: { _id: id, version: length, version_type: 'external' } };
  }
}

export const createDestination = (url: string, options: DestinationOptions): Destination =>
  new BulkDestination(url, options);
