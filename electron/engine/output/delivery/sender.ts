import { setTimeout as sleep } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { KerfError, cancelledError, toErrorData } from '../../../../shared/errors.ts';
import { Secrets } from '../../io/network/secrets.ts';
import { explainConnectionError } from '../destinations/base/connection-errors.ts';
import { BusyError, ConfigurationError, RefusalError } from '../destinations/base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry, Receipt } from '../destinations/base/destination.ts';
import { MessageBatch } from '../destinations/base/message-batch.ts';
import { loadDestinations } from '../destinations/schemes.ts';
import { expandAddress, expandHeader } from './expand-secrets.ts';
import { fitEntry } from './fit-entry.ts';

/** An entry that will never be delivered, and its place in the log. */
export interface Refusal {
  source: string;
  offset: number;
  reason: string;
  /** Set if the receiver named no entry: it refused `count` of the `total` that begin at that place. */
  among?: { count: number; total: number };
}

export interface RetryOptions {
  /** How often each destination is tried before giving up: by default, once. */
  attempts?: number;
  /** Called with the message of each failure that will be retried, and with null once delivery works again. */
  onRetry?: (failure: string | null) => void;
  onRefused?: (refusal: Refusal) => void;
  signal?: AbortSignal;
}

export type SenderOptions = DestinationOptions & RetryOptions;

/** For a finite job that someone waits for: about four seconds of retries. */
export const ONE_OFF_ATTEMPTS = 5;

const MIN_BACKOFF_MILLISECONDS = 250;
const MAX_BACKOFF_MILLISECONDS = 30_000;
/** A longer `Retry-After` is more likely a mistake than a plan. */
const MAX_RETRY_AFTER_MILLISECONDS = 300_000;
/** A receiver that says it is busy is alive, so it gets this many times the attempts: about a minute and a half. */
const BUSY_ATTEMPTS_FACTOR = 2;
/** After this long on a failover destination, the first is tried again. */
const FAIL_BACK_MILLISECONDS = 60_000;
const MAX_BATCH_BYTES = 1024 * 1024;
/** If the first entries are refused one by one, up to this many, the fault is in the request and not in them. */
const MAX_INITIAL_REFUSALS = 20;
const MAX_REASON_LENGTH = 500;

interface Failure {
  url: string;
  reason: string;
}

const describeFailure = ({ url, reason }: Failure): string => `Cannot send to ${url}: ${reason}.`;

export const describeRefusal = ({ source, offset, reason, among }: Refusal): string =>
  among && among.total > 1
    ? `The receiver refused ${among.count} of the ${among.total} entries from byte ${offset} of ${source} on: ${reason}.`
    : `The entry at byte ${offset} of ${source} was refused: ${reason}.`;

/** Every destination has failed, and the retries are used up. */
export class DeliveryError extends KerfError {
  readonly failures: readonly Failure[];

  constructor(failures: readonly Failure[]) {
    super('failure', failures.map(describeFailure).join(' '));
    this.failures = failures;
  }
}

/** Encoded entries, and where each came from. */
class PendingEntries {
  readonly batch = new MessageBatch();
  sources: string[] = [];
  offsets: number[] = [];
  /** The indexes of those that were shortened. */
  readonly cut = new Set<number>();

  clear(): void {
    this.batch.clear();
    this.sources = [];
    this.offsets = [];
    this.cut.clear();
  }
}

/**
 * At-least-once delivery to the first of some destinations that works. It keeps each entry until a receiver has
 * acknowledged or refused it. Calls must not overlap, except that entries may be added during `deliver` if it
 * `canOverlap`.
 */
export class Sender {
  /** Acknowledged messages, those among them that were cut or oversized, and the entries that were refused for good. */
  readonly counts = { sent: 0, cut: 0, oversized: 0, refused: 0 };
  readonly destinations: readonly Destination[];

  readonly #options: SenderOptions;
  readonly #secrets: Secrets;
  #filling = new PendingEntries();
  /** What `deliver` is working on, or else empty. */
  #inFlight = new PendingEntries();
  /** How much of the batch has been written ahead. */
  #flushedBytes = 0;
  /** Since the last acknowledgement: the latest error of each destination, and how many there were in all. */
  readonly #errors = new Map<Destination, unknown>();
  #failureCount = 0;
  #current = 0;
  #failedOverAt = 0;
  #isClosed = false;

  /** Checks the URLs and options. The URLs after the first are for failover. */
  static async open(written: readonly string[], options: SenderOptions = {}): Promise<Sender> {
    const secrets = new Secrets(process.env);
    const urls = written.map((url) => expandAddress(url, secrets));
    const headers = options.headers?.map((header) => expandHeader(header, secrets));
    return new Sender(await loadDestinations(urls, { ...options, headers }), options, secrets);
  }

  constructor(destinations: readonly Destination[], options: SenderOptions = {}, secrets = new Secrets({})) {
    this.destinations = destinations;
    this.#options = options;
    this.#secrets = secrets;
    options.signal?.addEventListener('abort', this.close);
  }

  get #destination(): Destination {
    return this.destinations[this.#current]!;
  }

  get url(): string {
    return this.#destination.url;
  }

  get needsIds(): boolean {
    return this.#destination.needsIds === true;
  }

  /** Without those that `deliver` is working on. */
  get unacknowledgedBytes(): number {
    return this.#filling.batch.byteLength;
  }

  get unflushedBytes(): number {
    return this.#filling.batch.byteLength - this.#flushedBytes;
  }

  get canWriteAhead(): boolean {
    return this.#destination.writeAhead !== undefined;
  }

  /** Whether entries may be added during `deliver`. */
  get canOverlap(): boolean {
    return this.destinations.every(({ writeAhead }) => writeAhead === undefined);
  }

  add(entry: OutgoingEntry, sourceName: string): void {
    const destination = this.#destination;
    const { batch, sources, offsets, cut } = this.#filling;
    const maxBytes = destination.limits
      ? (this.#options.maxMessageBytes ?? destination.limits.maxMessageBytes)
      : Infinity;
    try {
      let message = destination.encode(entry, sourceName);
      // A character takes at most three bytes, so most messages need not be measured.
      if (message.length * 3 > maxBytes && Buffer.byteLength(message) > maxBytes) {
        message = fitEntry(entry, maxBytes, (shorter) => destination.encode(shorter, sourceName));
        cut.add(batch.length);
      }
      batch.add(message);
      sources.push(entry.source);
      offsets.push(entry.offset);
    } catch (error) {
      if (!(error instanceof RefusalError)) throw error;
      this.#refuse(entry.source, entry.offset, error.message);
    }
  }

  /** Transmits what has been added, without waiting for an acknowledgement, if the destination can do that. */
  async writeAhead(): Promise<void> {
    const { batch } = this.#filling;
    while (this.unflushedBytes > 0) {
      this.#throwIfStopped();
      try {
        await this.#destination.writeAhead?.(batch);
        this.#flushedBytes = batch.byteLength;
      } catch (error) {
        await this.#failOver(error);
      }
    }
  }

  /** Resolves once a receiver has acknowledged or refused everything that was added before the call. */
  async deliver(): Promise<void> {
    if (this.#filling.batch.length === 0) return;
    [this.#inFlight, this.#filling] = [this.#filling, this.#inFlight];
    this.#flushedBytes = 0;
    for (const indexes of this.#withinLimits(this.#inFlight.batch)) await this.#send(indexes);
    this.#inFlight.clear();
    if (this.#current > 0 && Date.now() - this.#failedOverAt > FAIL_BACK_MILLISECONDS) {
      this.#destination.disconnect();
      this.#current = 0;
    }
  }

  readonly close = (): void => {
    this.#isClosed = true;
    this.#options.signal?.removeEventListener('abort', this.close);
    this.#destination.disconnect();
  };

  #throwIfStopped(): void {
    throwIfCancelled(this.#options.signal);
    if (this.#isClosed) throw cancelledError();
  }

  *#withinLimits(batch: MessageBatch): Generator<number[]> {
    const { limits } = this.#destination;
    const maxBytes = limits ? (limits.maxBatchBytes ?? MAX_BATCH_BYTES) : Infinity;
    let indexes: number[] = [];
    let bytes = 0;
    for (let index = 0; index < batch.length; index++) {
      bytes += batch.sizeOf(index);
      if (indexes.length > 0 && (bytes > maxBytes || indexes.length === limits?.maxBatchEntries)) {
        yield indexes;
        indexes = [];
        bytes = batch.sizeOf(index);
      }
      indexes.push(index);
    }
    yield indexes;
  }

  async #send(all: readonly number[]): Promise<void> {
    for (let indexes = all; indexes.length > 0;) {
      this.#throwIfStopped();
      let receipt: Receipt;
      try {
        receipt = await this.#destination.send(this.#inFlight.batch.select(indexes));
      } catch (error) {
        if (error instanceof RefusalError) return this.#isolate(indexes, error);
        await this.#failOver(error);
        continue;
      }
      const { answered = indexes.length, retry } = receipt;
      const again = this.#record(indexes.slice(0, answered), receipt);
      indexes = [...again, ...indexes.slice(answered)];
      if (again.length > 0) await this.#failOver(new BusyError(retry!.reason, retry!.afterMilliseconds));
    }
  }

  /** Finds the entries for which a whole batch was refused, and delivers the others. */
  async #isolate(indexes: readonly number[], { message, isAboutEntries }: RefusalError): Promise<void> {
    this.#destination.disconnect();
    if (indexes.length > 1) {
      await this.#send(indexes.slice(0, indexes.length >> 1));
      return this.#send(indexes.slice(indexes.length >> 1));
    }
    if (!isAboutEntries && this.counts.sent === 0 && this.counts.refused >= MAX_INITIAL_REFUSALS)
      throw new DeliveryError([{ url: this.url, reason: `it refuses every entry: ${this.#presentable(message)}` }]);
    this.#record(indexes, { refused: [{ index: 0, reason: message }] });
  }

  /** Returns the indexes that are to be sent again. */
  #record(indexes: readonly number[], receipt: Receipt): number[] {
    const { refused = [], unidentified, retry, cut = 0, oversized = 0 } = receipt;
    const { sources, offsets, cut: shortened } = this.#inFlight;
    const again = (retry?.indexes ?? []).map((index) => indexes[index]!).sort((one, other) => one - other);
    for (const { index } of refused) shortened.delete(indexes[index]!);
    for (const { index, reason } of refused) this.#refuse(sources[indexes[index]!]!, offsets[indexes[index]!]!, reason);
    for (const index of shortened) if (indexes.includes(index) && !again.includes(index)) this.counts.cut++;
    if (unidentified) {
      const among = { count: unidentified.count, total: indexes.length };
      this.#refuse(sources[indexes[0]!]!, offsets[indexes[0]!]!, unidentified.reason, among);
    }
    this.counts.sent += indexes.length - refused.length - again.length - (unidentified?.count ?? 0);
    this.counts.cut += cut;
    this.counts.oversized += oversized;
    if (again.length === indexes.length) return again;
    if (this.#errors.size > 0 && again.length === 0) this.#options.onRetry?.(null);
    this.#errors.clear();
    this.#failureCount = 0;
    return again;
  }

  #refuse(source: string, offset: number, reason: string, among?: Refusal['among']): void {
    this.counts.refused += among?.count ?? 1;
    this.#options.onRefused?.({ source, offset, reason: this.#presentable(reason), among });
  }

  /** A receiver's words may quote a secret, or hold control characters. */
  #presentable(reason: string): string {
    const line = this.#secrets.scrub(reason).replace(/[\s\p{Cc}]+/gu, ' ');
    return line.length > MAX_REASON_LENGTH ? `${line.slice(0, MAX_REASON_LENGTH)}…` : line.replace(/[. ]+$/, '');
  }

  /** Moves on to the next destination, and backs off once all have failed. Throws when it is time to give up. */
  async #failOver(error: unknown): Promise<void> {
    const { attempts = 1, onRetry, signal } = this.#options;
    this.#throwIfStopped();
    this.#destination.disconnect();
    this.#errors.set(this.#destination, explainConnectionError(error, this.url));
    const failureOf = (destination: Destination): Failure => ({
      url: destination.url,
      reason: this.#presentable(toErrorData(this.#errors.get(destination)).message),
    });

    const errors = [...this.#errors.values()];
    const busy = errors.filter((each) => each instanceof BusyError);
    const rounds = ++this.#failureCount / this.destinations.length;
    const isMisconfigured =
      rounds >= 1 && this.counts.sent === 0 && errors.every((each) => each instanceof ConfigurationError);
    if (rounds >= attempts * (busy.length > 0 ? BUSY_ATTEMPTS_FACTOR : 1) || isMisconfigured)
      throw new DeliveryError(this.destinations.map(failureOf));
    onRetry?.(describeFailure(failureOf(this.#destination)));
    this.#current = (this.#current + 1) % this.destinations.length;
    this.#failedOverAt = Date.now();
    if (!Number.isInteger(rounds)) return;
    // Jitter keeps many senders from all returning to a restarted receiver at once.
    const backoff = Math.min(MAX_BACKOFF_MILLISECONDS, MIN_BACKOFF_MILLISECONDS * 2 ** (rounds - 1));
    const asked = Math.min(MAX_RETRY_AFTER_MILLISECONDS, Math.max(0, ...busy.map((each) => each.afterMilliseconds)));
    await sleep(Math.max(asked, backoff * (1 - Math.random() / 4)), undefined, { signal }).catch(() => {});
  }
}
