// One message on a socket of its own, for the channels whose protocols are that simple.
import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { connect, isIP } from 'node:net';
import { connect as connectTls, type SecureContextOptions } from 'node:tls';
import type { Address } from '../../../../../shared/syslog/address.ts';

/** Resolves once the system has taken it. Nothing tells whether it arrives. */
export async function sendDatagram({ host, port }: Address, bytes: Uint8Array): Promise<void> {
  const { address, family } = await lookup(host);
  const socket = createSocket(family === 6 ? 'udp6' : 'udp4');
  try {
    await new Promise<void>((resolve, reject) => {
      socket.on('error', reject).send(bytes, port, address, (error) => (error ? reject(error) : resolve()));
    });
  } finally {
    socket.close();
  }
}

/** Sends the bytes, and resolves when the server closes in turn, which shows that it has read them. */
export async function sendAndClose({ host, port }: Address, bytes: Uint8Array, signal: AbortSignal): Promise<void> {
  await once(connect({ host, port, signal }).end(bytes).resume(), 'close');
}

/** Sends the bytes, and reads until `readReply` makes something of what has come. */
export async function sendAndRead<Reply>(
  { host, port, tls }: Address & { tls?: SecureContextOptions },
  bytes: Uint8Array,
  readReply: (received: Buffer) => Reply | undefined,
  signal: AbortSignal,
): Promise<Reply> {
  const target = { host, port, signal };
  const socket = tls ? connectTls({ ...target, ...tls, servername: isIP(host) ? undefined : host }) : connect(target);
  socket.write(bytes);
  let received = Buffer.alloc(0);
  // Leaving the loop destroys the socket.
  for await (const chunk of socket as AsyncIterable<Buffer>) {
    received = Buffer.concat([received, chunk]);
    const reply = readReply(received);
    if (reply !== undefined) return reply;
  }
  throw new Error('The server closed the connection without an answer. Check the port, and whether it expects TLS');
}
