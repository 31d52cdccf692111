import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Address } from '../../../../../shared/syslog/address.ts';
import type { Connection } from './connection.ts';

/** UDP has no back-pressure, so a pause after each few messages spares the receiver's buffer. */
const BURST_MESSAGES = 16;
/** How long a host gets to report that nothing listens on the port. */
const REFUSAL_MILLISECONDS = 100;

/** One message per datagram (RFC 5426). */
export class DatagramConnection implements Connection {
  readonly #address: Address;
  #socket: Socket | null = null;
  #error: Error | null = null;
  #count = 0;

  constructor(address: Address) {
    this.#address = address;
  }

  async write(messages: readonly Buffer[]): Promise<void> {
    const socket = this.#socket ?? (await this.#connect());
    for (const message of messages) {
      this.#throwIfFailed();
      await new Promise<void>((resolve, reject) =>
        socket.send(message, (error) => (error ? reject(error) : resolve())),
      );
      if (++this.#count % BURST_MESSAGES === 0) await sleep(1);
    }
  }

  async confirm(): Promise<void> {
    await sleep(REFUSAL_MILLISECONDS);
    await new Promise((resolve) => setImmediate(resolve));
    this.#throwIfFailed();
    this.destroy();
  }

  destroy(): void {
    this.#error ??= new Error('the socket was closed');
    this.#socket?.close();
    this.#socket = null;
  }

  #throwIfFailed(): void {
    if (this.#error) throw this.#error;
  }

  /** Only a connected socket is told of an ICMP port-unreachable reply. */
  async #connect(): Promise<Socket> {
    const { address, family } = await lookup(this.#address.host);
    this.#throwIfFailed();
    const socket = createSocket(family === 6 ? 'udp6' : 'udp4').on('error', (error) => (this.#error ??= error));
    this.#socket = socket;
    socket.connect(this.#address.port, address);
    await once(socket, 'connect');
    return socket;
  }
}
