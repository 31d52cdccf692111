import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Address } from '../../../../shared/syslog/address.ts';
import type { Link } from './link.ts';

/** UDP has no back-pressure, so a pause after each few messages spares the receiver's buffer. */
const BURST_MESSAGES = 16;
/** How long a host gets to report that nothing listens on the port. */
const REFUSAL_MILLISECONDS = 100;

/** One message a datagram, as RFC 5426 has it. */
export class DatagramLink implements Link {
  readonly #address: Address;
  #socket: Socket | null = null;
  #fault: Error | null = null;
  #count = 0;

  constructor(address: Address) {
    this.#address = address;
  }

  async write(messages: readonly Buffer[]): Promise<void> {
    const socket = this.#socket ?? (await this.#connect());
    for (const message of messages) {
      this.#throwFault();
      await new Promise<void>((resolve, reject) =>
        socket.send(message, (error) => (error ? reject(error) : resolve())),
      );
      if (++this.#count % BURST_MESSAGES === 0) await sleep(1);
    }
  }

  async confirm(): Promise<void> {
    await sleep(REFUSAL_MILLISECONDS);
    await new Promise((resolve) => setImmediate(resolve));
    this.#throwFault();
    this.destroy();
  }

  destroy(): void {
    this.#fault ??= new Error('the socket was closed');
    this.#socket?.close();
    this.#socket = null;
  }

  #throwFault(): void {
    if (this.#fault) throw this.#fault;
  }

  /** Only a connected socket hears of a refusal. */
  async #connect(): Promise<Socket> {
    const { address, family } = await lookup(this.#address.host);
    this.#throwFault();
    const socket = createSocket(family === 6 ? 'udp6' : 'udp4').on('error', (error) => (this.#fault ??= error));
    this.#socket = socket;
    socket.connect(this.#address.port, address);
    await once(socket, 'connect');
    return socket;
  }
}
