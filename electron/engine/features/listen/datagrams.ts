import type { Socket } from 'node:dgram';
import { readFileSync } from 'node:fs';
import { arrivalOf, type Receiver } from './receiver.ts';

/** How many datagrams Linux has dropped because the socket's buffer was full. Other systems do not report this. */
function systemDrops(socket: Socket): number {
  const { family, port } = socket.address();
  const ending = `:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  try {
    const table = readFileSync(family === 'IPv6' ? '/proc/net/udp6' : '/proc/net/udp', 'latin1');
    const rows = table.split('\n').map((row) => row.trim().split(/ +/));
    return Number(rows.find((cells) => cells[1]?.endsWith(ending))?.at(-1) ?? 0);
  } catch {
    return 0;
  }
}

/** Takes each datagram of a socket as one message. */
export class Datagrams {
  readonly #socket: Socket;
  readonly #receiver: Receiver;
  #flushing: NodeJS.Immediate | undefined;
  #hasReceived = false;
  #systemDrops = 0;

  constructor(socket: Socket, receiver: Receiver, maxBytes: number) {
    this.#socket = socket;
    this.#receiver = receiver;
    socket.on('error', () => receiver.stats.counts.dropped++);
    socket.on('message', (bytes, { address }) => {
      this.#hasReceived = true;
      if (receiver.store.isBlocked) return void receiver.stats.counts.dropped++;
      receiver.readClock();
      receiver.take(bytes.toString('latin1', 0, maxBytes), arrivalOf(address, 'udp'), bytes.length > maxBytes);
      this.#flushing ??= setImmediate(() => {
        this.#flushing = undefined;
        receiver.store.flush();
      });
    });
  }

  countDrops(): void {
    if (!this.#hasReceived) return;
    const drops = Math.max(this.#systemDrops, systemDrops(this.#socket));
    this.#receiver.stats.counts.dropped += drops - this.#systemDrops;
    this.#systemDrops = drops;
    this.#hasReceived = false;
  }

  close(): void {
    this.countDrops();
    clearImmediate(this.#flushing);
    this.#socket.close();
  }
}
