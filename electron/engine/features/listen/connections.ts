import { createServer, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer, type SecureContextOptions, type TLSSocket } from 'node:tls';
import { errorCode } from '../../io/system/file-errors.ts';
import { Framer } from './framer.ts';
import type { Limits } from './listen-settings.ts';
import { arrivalOf, type Receiver } from './receiver.ts';

const HANDSHAKE_MILLISECONDS = 10_000;
const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelay: 60_000 };
const TLS_HANDSHAKE = '\x16\x03';

const HANDSHAKE_ERRORS: Record<string, string> = {
  ERR_SSL_WRONG_VERSION_NUMBER: 'it sent plain text to the TLS port',
  ERR_SSL_PEER_DID_NOT_RETURN_A_CERTIFICATE: 'it has no client certificate',
  ERR_SSL_TLSV1_ALERT_UNKNOWN_CA: 'it does not trust this listener’s certificate',
  ERR_TLS_HANDSHAKE_TIMEOUT: 'it did not finish the TLS handshake in time',
};

/** A sender cannot mistake a reset for an acknowledgement, as it could a close. Unix sockets have no reset. */
function reset(socket: Socket): void {
  if (socket.destroyed) return;
  if (socket.remoteAddress === undefined) socket.destroy();
  else socket.resetAndDestroy();
}

/**
 * The stream connections of one listener. A sender's close is answered only once everything it sent is stored, so the
 * sender may treat that as an acknowledgement. While the store cannot be written nothing is read, and senders wait.
 */
export class Connections {
  readonly #receiver: Receiver;
  readonly #limits: Limits;
  /** As they were accepted: for TLS, the sockets underneath. */
  readonly #accepted = new Set<Socket>();
  /** For each open connection, the function that stores its unfinished message. */
  readonly #finishers = new Map<Socket, (isOrderly: boolean) => void>();
  readonly #waiting = new Set<Socket>();

  constructor(receiver: Receiver, limits: Limits) {
    this.#receiver = receiver;
    this.#limits = limits;
  }

  plainServer(transport: 'tcp' | 'unix'): Server {
    return createServer({ ...KEEP_ALIVE, allowHalfOpen: true }, (socket) => {
      if (this.#admit(socket)) this.#read(socket, transport);
    });
  }

  /** If a CA is configured, a sender must present a certificate signed by it. */
  tlsServer(certificates: SecureContextOptions): Server {
    const requestCert = certificates.ca !== undefined;
    const options = {
      ...certificates,
      requestCert,
      rejectUnauthorized: true,
      handshakeTimeout: HANDSHAKE_MILLISECONDS,
    };
    const secure = createTlsServer({ ...options, allowHalfOpen: true }, (socket) => this.#read(socket, 'tls'));
    secure.prependListener('tlsClientError', (error, socket: TLSSocket) => {
      const untrusted = socket.authorizationError && `its certificate is not trusted (${socket.authorizationError})`;
      const reason = untrusted || HANDSHAKE_ERRORS[errorCode(error) ?? ''];
      this.#receiver.stats.refuse(socket.remoteAddress, reason ?? 'it broke off the TLS handshake');
      socket.destroy();
    });
    return createServer({ ...KEEP_ALIVE, allowHalfOpen: true }, (socket) => {
      if (this.#admit(socket)) secure.emit('connection', socket);
    });
  }

  /** To be called when the store can be written again. */
  resume(): void {
    const waiting = [...this.#waiting];
    this.#waiting.clear();
    for (const socket of waiting) {
      socket.setTimeout(this.#limits.idleMilliseconds);
      if (socket.readableEnded) socket.end();
      else socket.resume();
    }
  }

  close(): void {
    for (const end of this.#finishers.values()) end(false);
    this.#finishers.clear();
    for (const socket of this.#accepted) reset(socket);
  }

  #admit(socket: Socket): boolean {
    socket.on('error', () => {});
    if (this.#accepted.size >= this.#limits.connections) {
      this.#receiver.stats.refuse(
        socket.remoteAddress,
        `${this.#limits.connections} connections are open, which is the limit`,
      );
      reset(socket);
      return false;
    }
    this.#accepted.add(socket.on('close', () => this.#accepted.delete(socket)));
    return true;
  }

  #read(socket: Socket, transport: string): void {
    const receiver = this.#receiver;
    const arrival = arrivalOf(socket.remoteAddress, transport);
    const framer = new Framer(this.#limits.messageBytes, (message, isCut) => receiver.take(message, arrival, isCut));
    const end = (isOrderly: boolean): void => {
      receiver.readClock();
      framer.end(isOrderly);
    };
    this.#finishers.set(socket, end);

    socket.on('data', (chunk: Buffer) => {
      const bytes = chunk.toString('latin1');
      if (transport === 'tcp' && socket.bytesRead === chunk.length && bytes.startsWith(TLS_HANDSHAKE)) {
        receiver.stats.refuse(socket.remoteAddress, 'it began TLS on the plain TCP port');
        return reset(socket);
      }
      receiver.readClock();
      framer.push(bytes);
      this.#flushOrHold(socket);
    });
    socket.on('end', () => {
      end(true);
      if (this.#flushOrHold(socket)) socket.end();
    });
    socket.on('close', () => {
      this.#waiting.delete(socket);
      if (!this.#finishers.delete(socket)) return;
      end(false);
      receiver.store.flush();
    });
    socket.on('error', () => {});
    // On idle, half-close so that data in flight is still read; a second timeout destroys the connection.
    socket.setTimeout(this.#limits.idleMilliseconds).on('timeout', () => {
      if (socket.writableEnded) socket.destroy();
      else socket.end().setTimeout(this.#limits.idleMilliseconds);
    });
  }

  #flushOrHold(socket: Socket): boolean {
    const { store } = this.#receiver;
    store.flush();
    if (store.isBlocked) this.#waiting.add(socket.pause().setTimeout(0));
    return !store.isBlocked;
  }
}
