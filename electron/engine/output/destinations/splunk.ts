// Splunk's HTTP Event Collector.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { fieldsAsJson } from '../writers/write-jsonl.ts';
import { addressError, readAddress } from './base/address.ts';
import { BusyError, ConfigurationError, REPLY_MILLISECONDS } from './base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry, Receipt } from './base/destination.ts';
import { epochSeconds, hostOf } from './base/entry-parts.ts';
import { HttpEndpoint, checkStatus, jsonOf } from './base/http-endpoint.ts';
import type { MessageBatch } from './base/message-batch.ts';

interface Answer {
  text?: string;
  code?: number;
  ackId?: number;
  acks?: Record<string, boolean>;
  /** From 0. The events before it were taken, and those after it were not read. */
  'invalid-event-number'?: number;
}

const json = JSON.stringify;
const EXAMPLE = 'splunk+https://${TOKEN}@splunk.example.com:8088?index=main';
const INCORRECT_INDEX = 7;
const SERVER_BUSY = 9;
const MIN_POLL_MILLISECONDS = 100;
const MAX_POLL_MILLISECONDS = 5000;

class SplunkDestination implements Destination {
  readonly url: string;
  readonly usesTls: boolean;
  /** With what `send` adds to each event, a request stays under the 1 MB that older collectors take. */
  readonly limits = { maxMessageBytes: 512 * 1024, maxBatchBytes: 512 * 1024, maxBatchEntries: 2000 };

  readonly #options: DestinationOptions;
  readonly #endpoint: HttpEndpoint;
  readonly #path: string;
  /** The start of each event, with what the address says about it. */
  readonly #opening: string;
  #connection = new AbortController();

  constructor(url: string, options: DestinationOptions) {
    const address = readAddress(url, { example: EXAMPLE, port: 8088, parameters: ['index', 'sourcetype', 'token'] });
    const { token = address.password || address.user, ...metadata } = Object.fromEntries(address.parameters);
    if (!token && !options.headers?.some((header) => /^\s*authorization:/i.test(header)))
      throw addressError(url, 'it needs the token of the collector', EXAMPLE);
    // A token with indexer acknowledgement demands a channel, and any other ignores it.
    const headers = { authorization: `Splunk ${token}`, 'x-splunk-request-channel': randomUUID() };
    this.#endpoint = new HttpEndpoint(address, options, headers);
    this.#path = `${address.url.pathname.replace(/\/services\/collector.*|\/$/, '')}/services/collector`;
    this.#opening = `{${Object.entries(metadata)
      .map(([name, value]) => `"${name}":${json(value)},`)
      .join('')}`;
    this.#options = options;
    this.url = address.shown;
    this.usesTls = address.usesTls;
  }

  /** An event without its opening. */
  encode(entry: OutgoingEntry): string {
    const { time, level, message, source, offset } = entry;
    const origin = `"host":${json(hostOf(entry, this.#options))},"source":${json(source)}`;
    const event = `{"level":${json(level)},"message":${json(message)},"fields":${fieldsAsJson(entry)},"offset":${offset}}`;
    return `${time === null ? '' : `"time":${epochSeconds(time)},`}${origin},"event":${event}}\n`;
  }

  async send(batch: MessageBatch): Promise<Receipt> {
    const { signal } = this.#connection;
    const body = batch.join(this.#opening, this.#opening, '');
    const reply = await this.#endpoint.post({ path: `${this.#path}/event`, contentType: 'application/json', body });
    const { text, code, ackId, 'invalid-event-number': invalid = -1 } = (jsonOf(reply) ?? {}) as Answer;
    if (code === INCORRECT_INDEX) throw new ConfigurationError('the token may not write to that index. Check ?index=');
    if (code === SERVER_BUSY && !reply.headers['retry-after']) throw new BusyError('it is busy');
    const isPartial = reply.status === 400 && invalid >= 0 && invalid < batch.length;
    if (!isPartial) {
      checkStatus(reply, text);
      if (code !== 0) throw new ConfigurationError('its answer is not that of an event collector. Check the port');
    }
    if (ackId !== undefined) await this.#untilIndexed(ackId, signal);
    return isPartial ? { answered: invalid + 1, refused: [{ index: invalid, reason: text ?? 'it is invalid' }] } : {};
  }

  disconnect(): void {
    this.#connection.abort();
    this.#connection = new AbortController();
    this.#endpoint.close();
  }

  async #untilIndexed(ackId: number, signal: AbortSignal): Promise<void> {
    const post = { path: `${this.#path}/ack`, contentType: 'application/json', body: json({ acks: [ackId] }) };
    const deadline = Date.now() + REPLY_MILLISECONDS;
    for (let pause = MIN_POLL_MILLISECONDS; Date.now() < deadline; pause = Math.min(2 * pause, MAX_POLL_MILLISECONDS)) {
      await sleep(pause, undefined, { signal });
      const reply = await this.#endpoint.post(post);
      const { acks, text } = (jsonOf(reply) ?? {}) as Answer;
      if (acks?.[ackId] === true) return;
      if (reply.status !== 200) throw new Error(`it did not say whether a batch was indexed (${text ?? reply.status})`);
    }
    throw new Error(`it did not index a batch within ${REPLY_MILLISECONDS / 1000} s. Check the indexers`);
  }
}

export const createDestination = (url: string, options: DestinationOptions): Destination =>
  new SplunkDestination(url, options);
