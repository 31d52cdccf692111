// Syslog has no acknowledgements, but TCP has one at the very end: a receiver that closes its side after the sender has
// closed its own has read everything, since closing with bytes unread resets the connection instead.
import { connect, isIP, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls, type SecureContext } from 'node:tls';
import type { SyslogAddress } from '../../../../../shared/syslog/address.ts';
import type { Framing } from '../../../../../shared/syslog/syslog-options.ts';
import type { Connection } from './connection.ts';

export interface StreamSettings {
  /** With `none`, the messages bring their own delimiters. */
  framing: Framing | 'none';
  secureContext: SecureContext | undefined;
  connectMilliseconds: number;
  /** Whether this receiver acknowledged the last batch. */
  isKnownGood: boolean;
}

/** A receiver that neither takes bytes nor closes for this long has timed out. */
const STALL_MILLISECONDS = 60_000;
/**
 * A receiver that rejects a sender may read its few bytes and close, which after the sender's own close would pass
 * for a confirmation. So one that is not known to be good gets this long to hang up first.
 */
const REJECTION_WAIT_MILLISECONDS = 1000;
const CHUNK_BYTES = 256 * 1024;

const HUNG_UP = 'it hung up before all was sent. If it expects TLS or a client certificate, use tls:// and give one';
const TLS_ALERT = 0x15;
const LINE_BREAK = Buffer.from('\n');

function frame(message: Buffer, framing: StreamSettings['framing']): Buffer[] {
  if (framing === 'none') return [message];
  if (framing === 'counted') return [Buffer.from(`${message.length} `), message];
  if (!message.includes(LINE_BREAK) && !message.includes(0)) return [message, LINE_BREAK];
  // Receivers end a message at either (RFC 6587), so they are escaped as rsyslog escapes them.
  return [Buffer.from(message.toString().replaceAll('\n', '#012').replaceAll('\0', '#000')), LINE_BREAK];
}

export class StreamConnection implements Connection {
  readonly #socket: Socket;
  readonly #settings: StreamSettings;
  readonly #opened: Promise<void>;
  #error: Error | null = null;
  #onError: (error: Error) => void = () => {};
  #onConfirmed: (() => void) | null = null;
  #firstWriteAt: number | undefined;

  constructor({ transport, host, port }: SyslogAddress, settings: StreamSettings) {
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
      else this.#fail(new Error('it replied, which no such receiver does. Check the port'));
    });
    socket.on('end', () => this.#onConfirmed ?? this.#fail(new Error(HUNG_UP)));
    socket.on('close', () => (socket.readableEnded && this.#onConfirmed ? this.#onConfirmed() : this.destroy()));
  }

  async write(messages: readonly Buffer[]): Promise<void> {
    const { connectMilliseconds, framing } = this.#settings;
    await this.#withTimeout(this.#opened, connectMilliseconds, 'did not answer');
    const bytes = Buffer.concat(messages.flatMap((message) => frame(message, framing)));
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      const written = new Promise<void>((resolve) =>
        this.#socket.write(bytes.subarray(at, at + CHUNK_BYTES), (error) => (error ? this.#fail(error) : resolve())),
      );
      await this.#withTimeout(written, STALL_MILLISECONDS, 'took nothing');
      this.#firstWriteAt ??= Date.now();
    }
  }

  async confirm(): Promise<void> {
    const rejectionWait = this.#settings.isKnownGood
      ? 0
      : REJECTION_WAIT_MILLISECONDS - (Date.now() - this.#firstWriteAt!);
    // Even with no wait, a close that has arrived already must be seen before this side closes.
    const waited = sleep(Math.max(0, rejectionWait)).then(() => new Promise<void>((resolve) => setImmediate(resolve)));
    await this.#withTimeout(waited, STALL_MILLISECONDS, 'took nothing');
    const closed = new Promise<void>((resolve) => (this.#onConfirmed = resolve));
    this.#socket.end();
    await this.#withTimeout(closed, STALL_MILLISECONDS, 'did not confirm receipt');
  }

  destroy(): void {
    this.#fail(new Error(HUNG_UP));
  }

  #fail(error: Error): void {
    this.#error ??= error;
    this.#onError(this.#error);
    this.#socket.destroy();
  }

  async #withTimeout(work: Promise<void>, milliseconds: number, symptom: string): Promise<void> {
    if (this.#error) throw this.#error;
    const reason = `it ${symptom} within ${milliseconds / 1000} s. Check the receiver, and any firewall on the way`;
    const timer = setTimeout(() => this.#fail(new Error(reason)), milliseconds);
    try {
      await new Promise<void>((resolve, reject) => {
        this.#onError = reject;
        void work.then(resolve);
      });
    } finally {
      clearTimeout(timer);
    }
  }
}
