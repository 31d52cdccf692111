import { setTimeout as sleep } from 'node:timers/promises';
import { createSecureContext, type SecureContext } from 'node:tls';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { readDestination, type Destination } from '../../../../shared/syslog/address.ts';
import type { CertificateFiles } from '../../../../shared/api/syslog-model.ts';
import { readCertificates } from './certificates.ts';
import { DatagramLink } from './datagram-link.ts';
import { MessageLimit } from './fit-message.ts';
import { describeLinkFault, isCertificateFault, type Link } from './link.ts';
import { MessageList } from './message-list.ts';
import { StreamLink, type Framing } from './stream-link.ts';

export interface SenderOptions extends CertificateFiles {
  framing?: Framing;
  /** The size limit of a message. By default only datagrams have one. */
  maxMessageBytes?: number;
  connectMilliseconds?: number;
  /** How often each address is tried before giving up: by default, once. */
  attempts?: number;
  /** Hears of each failure that will be followed by another try, and with null that the trouble is over. */
  onTrouble?: (trouble: string | null) => void;
  signal?: AbortSignal;
}

/** For a job with an end, which someone waits for: about four seconds of tries. */
export const ONE_OFF_ATTEMPTS = 5;

const CONNECT_MILLISECONDS = 10_000;
const FIRST_PAUSE_MILLISECONDS = 250;
const MAX_PAUSE_MILLISECONDS = 30_000;
/** After this long with a failover address, the first is tried again. */
const FAIL_BACK_MILLISECONDS = 60_000;
/** A link is given so many at a time, since it copies them. */
const WRITE_MESSAGES = 512;

/**
 * Sends messages to the first of its addresses that works. It keeps them until `confirm` has succeeded, and after a
 * failure sends all those again, so a message may arrive twice but is not lost on the way. Calls must not overlap.
 */
export class Sender {
  /** Messages that were confirmed, and those among them that `MessageLimit` cut or found oversized. */
  readonly counts = { sent: 0, cut: 0, oversized: 0 };
  readonly destinations: readonly Destination[];

  readonly #options: SenderOptions;
  readonly #secureContext: SecureContext | undefined;
  readonly #proven = new Set<Destination>();
  /** Since the last confirmation: the latest fault at each address, and how many there were in all. */
  readonly #faults = new Map<Destination, unknown>();
  #failures = 0;
  #current = 0;
  #failedOverAt = 0;
  #link: Link | null = null;
  readonly #unconfirmed = new MessageList();
  /** How many of those the present link has been given. */
  #written = 0;

  constructor(urls: readonly string[], options: SenderOptions = {}) {
    this.destinations = urls.map(readDestination);
    this.#options = options;
    if (urls.length === 0) throw new KerfError('usage', 'Give an address to send to, such as tcp://127.0.0.1:5514.');
    if (this.destinations.some(({ transport }) => transport === 'tls'))
      this.#secureContext = createSecureContext(readCertificates(options));
    else if ((options.ca ?? options.cert ?? options.key) !== undefined)
      throw new KerfError('usage', 'Certificates are of use only with tls://. This address would get plain text.');
    options.signal?.addEventListener('abort', this.close);
  }

  get #destination(): Destination {
    return this.destinations[this.#current]!;
  }

  get #limit(): MessageLimit {
    return new MessageLimit(this.#destination.transport, this.#options.maxMessageBytes);
  }

  get url(): string {
    return this.#destination.url;
  }

  get unconfirmedBytes(): number {
    return this.#unconfirmed.byteLength;
  }

  async send(messages: Iterable<string | Buffer>): Promise<void> {
    const before = this.#unconfirmed.length;
    for (const message of messages) this.#unconfirmed.add(message);
    if (this.#unconfirmed.length > before) await this.#persist(async () => {});
  }

  /** Resolves once a receiver has taken all that was sent. */
  async confirm(): Promise<void> {
    if (this.#unconfirmed.length === 0) return;
    await this.#persist((link) => link.confirm());
    this.counts.sent += this.#unconfirmed.length;
    const limit = this.#limit;
    for (const message of this.#unconfirmed.from(0)) {
      if (limit.cuts(message)) this.counts.cut++;
      else if (limit.isOversized(message)) this.counts.oversized++;
    }
    if (this.#failures > 0) this.#options.onTrouble?.(null);
    this.#proven.add(this.#destination);
    this.#faults.clear();
    this.#dropLink();
    this.#unconfirmed.clear();
    this.#failures = 0;
    if (Date.now() - this.#failedOverAt > FAIL_BACK_MILLISECONDS) this.#current = 0;
  }

  readonly close = (): void => {
    this.#options.signal?.removeEventListener('abort', this.close);
    this.#dropLink();
  };

  #dropLink(): void {
    this.#link?.destroy();
    this.#link = null;
    this.#written = 0;
  }

  #openLink(): Link {
    if (this.#destination.transport === 'udp') return new DatagramLink(this.#destination);
    return new StreamLink(this.#destination, {
      framing: this.#options.framing ?? 'counted',
      secureContext: this.#secureContext,
      connectMilliseconds: this.#options.connectMilliseconds ?? CONNECT_MILLISECONDS,
      isProven: this.#proven.has(this.#destination),
    });
  }

  #nextMessages(): Buffer[] {
    const messages: Buffer[] = [];
    for (const message of this.#unconfirmed.from(this.#written)) {
      messages.push(message);
      if (messages.length === WRITE_MESSAGES) break;
    }
    return messages;
  }

  /** Brings a link up to date and does `last` with it, on as many links as that takes. */
  async #persist(last: (link: Link) => Promise<void>): Promise<void> {
    for (;;) {
      throwIfCancelled(this.#options.signal);
      try {
        const link = (this.#link ??= this.#openLink());
        const limit = this.#limit;
        while (this.#written < this.#unconfirmed.length) {
          const waiting = this.#nextMessages();
          await link.write(waiting.flatMap((message) => limit.fit(message)));
          this.#written += waiting.length;
        }
        return await last(link);
      } catch (fault) {
        await this.#recover(fault);
      }
    }
  }

  async #recover(fault: unknown): Promise<void> {
    const { attempts = 1, onTrouble, signal } = this.#options;
    throwIfCancelled(signal);
    this.#dropLink();
    this.#proven.delete(this.#destination);
    this.#faults.set(this.#destination, fault);
    const describe = (destination: Destination): string =>
      `Cannot send to ${destination.url}: ${describeLinkFault(this.#faults.get(destination))}.`;

    const rounds = ++this.#failures / this.destinations.length;
    const isMisconfigured =
      rounds >= 1 && this.counts.sent === 0 && [...this.#faults.values()].every(isCertificateFault);
    if (rounds >= attempts || isMisconfigured)
      throw new KerfError('failure', this.destinations.map(describe).join(' '));
    onTrouble?.(describe(this.#destination));
    this.#current = (this.#current + 1) % this.destinations.length;
    this.#failedOverAt = Date.now();
    if (!Number.isInteger(rounds)) return;
    // Spread out, so that many senders do not all return to a restarted receiver at once.
    const pause = Math.min(MAX_PAUSE_MILLISECONDS, FIRST_PAUSE_MILLISECONDS * 2 ** (rounds - 1));
    await sleep(pause * (1 - Math.random() / 4), undefined, { signal }).catch(() => {});
  }
}
