// Syslog has no acknowledgements, but TCP has one at the very end: a receiver that closes its side after the sender has
// closed its own has read everything, since closing with bytes unread resets the connection instead.
import { connect, isIP, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls, type SecureContext } from 'node:tls';
import type { Destination } from '../../../../shared/syslog/address.ts';
import type { Link } from './link.ts';

export type Framing = 'counted' | 'lines';

export interface StreamSettings {
  framing: Framing;
  secureContext: SecureContext | undefined;
  connectMilliseconds: number;
  /** Whether this receiver has confirmed something before. */
  isProven: boolean;
}

/** A receiver that neither takes bytes nor closes for this long is given up. */
const STALL_MILLISECONDS = 60_000;
/**
 * A receiver that turns a sender away may read its few bytes and close, which after the sender's own close would pass
 * for a confirmation. So an unproven one gets this long to hang up first.
 */
const PROBATION_MILLISECONDS = 1000;
const PIECE_BYTES = 256 * 1024;

const HUNG_UP = 'it hung up before all was sent. If it expects TLS or a client certificate, use tls:// and give one';
const TLS_ALERT = 0x15;
const LINE_BREAK = Buffer.from('\n');

function frame(message: Buffer, framing: Framing): Buffer[] {
  if (framing === 'counted') return [Buffer.from(`${message.length} `), message];
  if (!message.includes(LINE_BREAK) && !message.includes(0)) return [message, LINE_BREAK];
  // Receivers end a message at either (RFC 6587), so they are spelled as rsyslog spells them.
  return [Buffer.from(message.toString().replaceAll('\n', '#012').replaceAll('\0', '#000')), LINE_BREAK];
}

export class StreamLink implements Link {
  readonly #socket: Socket;
  readonly #settings: StreamSettings;
  readonly #opened: Promise<void>;
  #fault: Error | null = null;
  #onFault: (fault: Error) => void = () => {};
  #onConfirmed: (() => void) | null = null;
  #firstWriteAt: number | undefined;

  constructor({ transport, host, port }: Destination, settings: StreamSettings) {
    const { secureContext } = settings;
    const servername = isIP(host) ? undefined : host;
    const socket =
      transport === 'tls'
        ? connectTls({ host, port, servername, secureContext, rejectUnauthorized: true })
        : connect({ host, port });
    this.#socket = socket.setNoDelay();
    this.#settings = settings;
    this.#opened = new Promise((resolve) => socket.once(transport === 'tls' ? 'secureConnect' : 'connect', resolve));
    socket.on('error', (error) => this.#fail(error));
    socket.on('data', (reply: Buffer) => {
      if (reply[0] === TLS_ALERT) this.#fail(new Error('it expects TLS. Use tls://'));
      else this.#fail(new Error('it replied, which no syslog receiver does. Check the port'));
    });
    socket.on('end', () => this.#onConfirmed ?? this.#fail(new Error(HUNG_UP)));
    socket.on('close', () => (socket.readableEnded && this.#onConfirmed ? this.#onConfirmed() : this.destroy()));
  }

  async write(messages: readonly Buffer[]): Promise<void> {
    const { connectMilliseconds, framing } = this.#settings;
    await this.#step(this.#opened, connectMilliseconds, 'did not answer');
    const bytes = Buffer.concat(messages.flatMap((message) => frame(message, framing)));
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const written = new Promise<void>((resolve) =>
        this.#socket.write(bytes.subarray(at, at + PIECE_BYTES), (error) => (error ? this.#fail(error) : resolve())),
      );
      await this.#step(written, STALL_MILLISECONDS, 'took nothing');
      this.#firstWriteAt ??= Date.now();
    }
  }

  async confirm(): Promise<void> {
    const probation = this.#settings.isProven ? 0 : PROBATION_MILLISECONDS - (Date.now() - this.#firstWriteAt!);
    // Even with no wait, a close that has arrived already must be seen before this side closes.
    const waited = sleep(Math.max(0, probation)).then(() => new Promise<void>((resolve) => setImmediate(resolve)));
    await this.#step(waited, STALL_MILLISECONDS, 'took nothing');
    const closed = new Promise<void>((resolve) => (this.#onConfirmed = resolve));
    this.#socket.end();
    await this.#step(closed, STALL_MILLISECONDS, 'did not confirm receipt');
  }

  destroy(): void {
    this.#fail(new Error(HUNG_UP));
  }

  #fail(fault: Error): void {
    this.#fault ??= fault;
    this.#onFault(this.#fault);
    this.#socket.destroy();
  }

  async #step(work: Promise<void>, limit: number, failing: string): Promise<void> {
    if (this.#fault) throw this.#fault;
    const late = `it ${failing} within ${limit / 1000} s. Check the receiver, and any firewall on the way`;
    const timer = setTimeout(() => this.#fail(new Error(late)), limit);
    try {
      await new Promise<void>((resolve, reject) => {
        this.#onFault = reject;
        void work.then(resolve);
      });
    } finally {
      clearTimeout(timer);
    }
  }
}
