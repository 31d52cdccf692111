import { cancelledError } from '../../../../../shared/errors.ts';
import { hostNameOf, traitsOf, type RemoteHost } from '../../../../../shared/source/remote-address.ts';
import { Semaphore } from '../../async/semaphore.ts';
import { describeTimeout, timeoutSeconds } from '../base/timeout.ts';
import { DisconnectedError, UnreachableError, type Transport } from '../base/transport.ts';
import { TRANSPORTS } from './transports.ts';

const MAX_ATTEMPTS = 3;
/** The reads that a failure leaves waiting fail with it, and do not each wait for a timeout of their own. */
const FAILURE_MILLISECONDS = 400;
/** Enough to fill a fast link with a long delay, yet little for an urgent read to wait behind. */
const MAX_BYTES_IN_FLIGHT = 4 * 1024 * 1024;
/** What a request counts as at least, which limits their number too. */
const MIN_REQUEST_BYTES = 64 * 1024;

export interface RequestOptions {
  /** How many bytes it will transfer. */
  bytes?: number;
  isUrgent?: boolean;
  signal?: AbortSignal;
}

/** One host's transport, with a queue, a timeout and reconnection. */
export class Connection {
  readonly host: RemoteHost;
  users = 0;

  readonly #queue = new Semaphore(MAX_BYTES_IN_FLIGHT);
  /** Each rejects a request that is running. */
  readonly #running = new Set<(error: Error) => void>();
  #transport: Promise<Transport> | null = null;
  #timeout: NodeJS.Timeout | undefined;
  #failure: { error: Error; until: number } | null = null;

  constructor(host: RemoteHost) {
    this.host = host;
  }

  request<T>(work: (transport: Transport) => Promise<T>, options: RequestOptions = {}): Promise<T> {
    const { bytes = 0, isUrgent = true, signal } = options;
    return this.#queue.run(() => this.#retrying(work), {
      weight: Math.max(bytes, MIN_REQUEST_BYTES),
      isUrgent,
      signal,
    });
  }

  close(): void {
    this.#failure = { error: cancelledError(), until: Infinity };
    this.#disconnect(this.#failure.error);
  }

  async #retrying<T>(work: (transport: Transport) => Promise<T>): Promise<T> {
    if (traitsOf(this.host).isStateless && !this.#failure) return work(await (this.#transport ??= this.#connect()));
    for (let attempt = 1; ; attempt++) {
      if (this.#failure && performance.now() < this.#failure.until) throw this.#failure.error;
      try {
        return await this.#attempt(work);
      } catch (error) {
        if (error instanceof DisconnectedError && attempt < MAX_ATTEMPTS) continue;
        if (error instanceof UnreachableError && !(performance.now() < (this.#failure?.until ?? 0)))
          this.#failure = { error, until: performance.now() + FAILURE_MILLISECONDS };
        throw error;
      }
    }
  }

  async #attempt<T>(work: (transport: Transport) => Promise<T>): Promise<T> {
    if (this.#running.size === 0) this.#startTimeout();
    const transport = (this.#transport ??= this.#connect());
    let fail!: (error: Error) => void;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.#running.add((fail = reject));
        transport.then(work).then(resolve, reject);
      });
    } catch (error) {
      if (error instanceof UnreachableError && transport === this.#transport) this.#disconnect(error);
      throw error;
    } finally {
      this.#running.delete(fail);
      if (this.#running.size === 0) clearTimeout(this.#timeout);
      else this.#onActivity();
    }
  }

  async #connect(): Promise<Transport> {
    const { createTransport } = await TRANSPORTS[this.host.scheme]();
    return createTransport(this.host, { onActivity: this.#onActivity });
  }

  readonly #onActivity = (): void => {
    if (this.#running.size > 0) this.#timeout?.refresh();
  };

  #startTimeout(): void {
    const seconds = timeoutSeconds();
    const message = describeTimeout(hostNameOf(this.host), seconds);
    this.#timeout = setTimeout(() => this.#disconnect(new UnreachableError(message)), seconds * 1000);
  }

  #disconnect(error: Error): void {
    void this.#transport?.then(
      (transport) => transport.close(),
      () => {},
    );
    this.#transport = null;
    clearTimeout(this.#timeout);
    for (const fail of this.#running) fail(error);
    this.#running.clear();
  }
}
