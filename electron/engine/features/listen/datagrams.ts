import type { Socket } from 'node:dgram';
import { readFileSync } from 'node:fs';
import { arrivalOf, type Reception } from './reception.ts';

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
  readonly #reception: Reception;
  #flushing: NodeJS.Immediate | undefined;
  #hasHeard = false;
  #systemDrops = 0;

  constructor(socket: Socket, reception: Reception, mostBytes: number) {
    this.#socket = socket;
    this.#reception = reception;
    socket.on('error', () => reception.counts.dropped++);
    socket.on('message', (bytes, { address }) => {
      this.#hasHeard = true;
      if (reception.store.isBlocked) return void reception.counts.dropped++;
      reception.readClock();
      reception.take(bytes.toString('latin1', 0, mostBytes), arrivalOf(address, 'udp'), bytes.length > mostBytes);
      this.#flushing ??= setImmediate(() => {
        this.#flushing = undefined;
        reception.store.flush();
      });
    });
  }

  countDrops(): void {
    if (!this.#hasHeard) return;
    const drops = Math.max(this.#systemDrops, systemDrops(this.#socket));
    this.#reception.counts.dropped += drops - this.#systemDrops;
    this.#systemDrops = drops;
    this.#hasHeard = false;
  }

  close(): void {
    this.countDrops();
    clearImmediate(this.#flushing);
    this.#socket.close();
  }
}
