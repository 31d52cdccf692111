// What the brokers have in common: a connection that is opened on demand, has timeouts, and can be dropped at once.
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, type SecureContextOptions } from 'node:tls';
import type { DestinationAddress } from '../base/address.ts';
import { readCertificates } from '../base/certificates.ts';
import { CONNECT_MILLISECONDS, REPLY_MILLISECONDS, type DestinationOptions } from '../base/destination.ts';

const KEEP_ALIVE_MILLISECONDS = 60_000;
const CLOSED = 'it closed the connection. If it expects TLS, use its scheme for TLS';

/** The lifetime of one connection, as given to the code that opens it. */
export interface Link {
  /** Aborts when the connection has failed or is dropped. The client must then let go of its sockets and timers. */
  signal: AbortSignal;
  tls: SecureContextOptions | undefined;
  /** Ends the connection. The first error is the one that is reported. */
  fail(error: unknown): void;
  /** For a client that can be handed its sockets. The link fails with any of them, and destroys them all. */
  openSocket(host: string, port: number): Socket;
}

function linkOf(lifetime: AbortController, tls: Link['tls']): Link {
  const { signal } = lifetime;
  const fail = (error: unknown): void => lifetime.abort(error);
  const sockets: Socket[] = [];
  signal.addEventListener('abort', () => sockets.forEach((socket) => socket.destroy(new Error(CLOSED))));
  function openSocket(host: string, port: number): Socket {
    signal.throwIfAborted();
    const socket = tls
      ? connectTls({ ...tls, host, port, servername: isIP(host) ? undefined : host })
      : connect({ host, port });
    sockets.push(socket);
    // The client first gets to read the broker's last words, which may give the reason.
    const failSoon = (error: unknown): void => void setImmediate(fail, error);
    socket.on('error', (error) => (socket.bytesRead > 0 ? failSoon(error) : fail(error)));
    socket.on('close', () => failSoon(new Error(CLOSED)));
    return socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MILLISECONDS);
  }
  return { signal, tls, fail, openSocket };
}

/** Client libraries may leave a call pending for ever once their socket has gone, so none is awaited by itself. */
async function within<Result>(link: Link, milliseconds: number, what: string, work: () => Promise<Result>) {
  const { signal } = link;
  signal.throwIfAborted();
  const message = `${what} within ${milliseconds / 1000} s. Check the address and the broker`;
  const timeout = setTimeout(() => link.fail(new Error(message)), milliseconds);
  let onAbort!: () => void;
  try {
    return await new Promise<Result>((resolve, reject) => {
      onAbort = () => reject(signal.reason as Error);
      signal.addEventListener('abort', onAbort);
      work().then(resolve, reject);
    });
  } finally {
    clearTimeout(timeout);
    signal.removeEventListener('abort', onAbort);
  }
}

export class BrokerConnection<Client> {
  readonly #open: (link: Link) => Promise<Client>;
  readonly #tls: Link['tls'];
  readonly #connectMilliseconds: number;
  #current: { link: Link; client: Promise<Client> } | undefined;

  constructor(address: DestinationAddress, options: DestinationOptions, open: (link: Link) => Promise<Client>) {
    this.#open = open;
    this.#tls = address.usesTls ? readCertificates(options) : undefined;
    this.#connectMilliseconds = options.connectMilliseconds ?? CONNECT_MILLISECONDS;
  }

  /** A connection that was lost while idle is replaced without an error, since it held nothing unacknowledged. */
  async use<Result>(work: (client: Client) => Promise<Result>): Promise<Result> {
    if (!this.#current || this.#current.link.signal.aborted) {
      const link = linkOf(new AbortController(), this.#tls);
      const client = within(link, this.#connectMilliseconds, 'there was no connection', () => this.#open(link));
      this.#current = { link, client };
    }
    const { link, client } = this.#current;
    const opened = await client;
    return within(link, REPLY_MILLISECONDS, 'it did not answer', () => work(opened));
  }

  readonly disconnect = (): void => this.#current?.link.fail(new Error('the connection was closed'));
}
