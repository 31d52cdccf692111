import { setTimeout as sleep } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { KerfError, toErrorData } from '../../../../shared/errors.ts';
import { ConfigurationError } from '../destinations/base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry } from '../destinations/base/destination.ts';
import { MessageBatch } from '../destinations/base/message-batch.ts';
import { loadDestinations } from '../destinations/schemes.ts';

export interface RetryOptions {
  /** How often each destination is tried before giving up: by default, once. */
  attempts?: number;
  /** Called with the message of each failure that will be retried, and with null once delivery works again. */
  onRetry?: (failure: string | null) => void;
  signal?: AbortSignal;
}

export type SenderOptions = DestinationOptions & RetryOptions;

/** For a finite job that someone waits for: about four seconds of retries. */
export const ONE_OFF_ATTEMPTS = 5;

const MIN_BACKOFF_MILLISECONDS = 250;
const MAX_BACKOFF_MILLISECONDS = 30_000;
/** After this long on a failover destination, the first is tried again. */
const FAIL_BACK_MILLISECONDS = 60_000;

interface Failure {
  url: string;
  reason: string;
}

const describeFailure = ({ url, reason }: Failure): string => `Cannot send to ${url}: ${reason}.`;

/** Every destination has failed, and the retries are used up. */
export class DeliveryError extends KerfError {
  readonly failures: readonly Failure[];

  constructor(failures: readonly Failure[]) {
    super('failure', failures.map(describeFailure).join(' '));
    this.failures = failures;
  }
}

/**
 * At-least-once delivery to the first of some destinations that works. It keeps the batch until it is acknowledged,
 * and after a failure sends all of it again. Calls must not overlap.
 */
export class Sender {
  /** Acknowledged messages, and those among them that were cut or oversized. */
  readonly counts = { sent: 0, cut: 0, oversized: 0 };
  readonly destinations: readonly Destination[];

  readonly #options: RetryOptions;
  readonly #batch = new MessageBatch();
  /** How much of the batch has been written ahead. */
  #flushedBytes = 0;
  /** Since the last acknowledgement: the latest error of each destination, and how many there were in all. */
  readonly #errors = new Map<Destination, unknown>();
  #failureCount = 0;
  #current = 0;
  #failedOverAt = 0;

  /** Checks the URLs and options. The URLs after the first are for failover. */
  static async open(urls: readonly string[], options: SenderOptions = {}): Promise<Sender> {
    return new Sender(await loadDestinations(urls, options), options);
  }

  constructor(destinations: readonly Destination[], options: RetryOptions = {}) {
    this.destinations = destinations;
    this.#options = options;
    options.signal?.addEventListener('abort', this.close);
  }

  get #destination(): Destination {
    return this.destinations[this.#current]!;
  }

  get url(): string {
    return this.#destination.url;
  }

  get unacknowledgedBytes(): number {
    return this.#batch.byteLength;
  }

  get unflushedBytes(): number {
    return this.#batch.byteLength - this.#flushedBytes;
  }

  get canWriteAhead(): boolean {
    return this.#destination.writeAhead !== undefined;
  }

  add(entry: OutgoingEntry, sourceName: string): void {
    this.#batch.add(this.#destination.encode(entry, sourceName));
  }

  /** Transmits what has been added, without waiting for an acknowledgement, if the destination can do that. */
  async writeAhead(): Promise<void> {
    if (this.unflushedBytes === 0) return;
    await this.#withRetries(async (destination) => destination.writeAhead?.(this.#batch));
    this.#flushedBytes = this.#batch.byteLength;
  }

  /** Resolves once a receiver has acknowledged everything that has been added. */
  async deliver(): Promise<void> {
    if (this.#batch.length === 0) return;
    const { cut = 0, oversized = 0 } = await this.#withRetries((destination) => destination.send(this.#batch));
    this.counts.sent += this.#batch.length;
    this.counts.cut += cut;
    this.counts.oversized += oversized;
    if (this.#failureCount > 0) this.#options.onRetry?.(null);
    this.#errors.clear();
    this.#failureCount = 0;
    this.#batch.clear();
    this.#flushedBytes = 0;
    if (this.#current > 0 && Date.now() - this.#failedOverAt > FAIL_BACK_MILLISECONDS) {
      this.#destination.disconnect();
      this.#current = 0;
    }
  }

  readonly close = (): void => {
    this.#options.signal?.removeEventListener('abort', this.close);
    this.#destination.disconnect();
  };

  async #withRetries<T>(attempt: (destination: Destination) => Promise<T>): Promise<T> {
    for (;;) {
      throwIfCancelled(this.#options.signal);
      try {
        return await attempt(this.#destination);
      } catch (error) {
        await this.#failOver(error);
      }
    }
  }

  /** Moves on to the next destination, and backs off once all have failed. Throws when it is time to give up. */
  async #failOver(error: unknown): Promise<void> {
    const { attempts = 1, onRetry, signal } = this.#options;
    throwIfCancelled(signal);
    this.#destination.disconnect();
    this.#errors.set(this.#destination, error);
    const failureOf = (destination: Destination): Failure => ({
      url: destination.url,
      reason: toErrorData(this.#errors.get(destination)).message,
    });

    const rounds = ++this.#failureCount / this.destinations.length;
    const isMisconfigured =
      rounds >= 1 &&
      this.counts.sent === 0 &&
      [...this.#errors.values()].every((each) => each instanceof ConfigurationError);
    if (rounds >= attempts || isMisconfigured) throw new DeliveryError(this.destinations.map(failureOf));
    onRetry?.(describeFailure(failureOf(this.#destination)));
    this.#current = (this.#current + 1) % this.destinations.length;
    this.#failedOverAt = Date.now();
    if (!Number.isInteger(rounds)) return;
    // Jitter keeps many senders from all returning to a restarted receiver at once.
    const backoff = Math.min(MAX_BACKOFF_MILLISECONDS, MIN_BACKOFF_MILLISECONDS * 2 ** (rounds - 1));
    await sleep(backoff * (1 - Math.random() / 4), undefined, { signal }).catch(() => {});
  }
}
