// Binding addresses, with errors for the user.
import { createSocket, type Socket as DatagramSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { KerfError } from '../../../../shared/errors.ts';
import { writeAddress, type Address } from '../../../../shared/syslog/address.ts';
import { errorCode } from '../../io/system/file-errors.ts';
import { removeDeadSocket } from '../../io/system/claim-path.ts';

/** Buffer sizes that absorb a burst of datagrams. The system may grant less. */
const DATAGRAM_BUFFER_BYTES = [16, 4, 1].map((megabytes) => megabytes * 1024 * 1024);
/** A longer path would be silently truncated. */
const MAX_SOCKET_PATH_LENGTH = process.platform === 'linux' ? 107 : 103;

const NO_SUCH_HOST = 'this machine has no such address. Use one of its own, or 0.0.0.0 for all';
const CAUSES: Record<string, string> = {
  EADDRINUSE: 'it is in use. Stop what has it, or choose another',
  EACCES: 'permission denied. A port below 1024 needs privileges, and a socket needs a folder that you may write',
  EADDRNOTAVAIL: NO_SUCH_HOST,
  ENOTFOUND: NO_SUCH_HOST,
  EAI_AGAIN: NO_SUCH_HOST,
};

const cannotListen = (url: string, error: unknown): KerfError =>
  new KerfError('failure', `Cannot listen on ${url}: ${CAUSES[errorCode(error) ?? ''] ?? (error as Error).message}.`);

const urlOf = (scheme: string, { address, port }: AddressInfo): string =>
  `${scheme}://${writeAddress({ host: address, port })}`;

function enlargeBuffer(socket: DatagramSocket): void {
  for (const bytes of DATAGRAM_BUFFER_BYTES) {
    try {
      return socket.setRecvBufferSize(bytes);
    } catch {
      // macOS rejects a size that is too large, where Linux only reduces it.
    }
  }
}

export async function bindDatagrams(requested: Address): Promise<{ socket: DatagramSocket; url: string }> {
  let socket: DatagramSocket | undefined;
  try {
    const { address, family } = await lookup(requested.host);
    socket = createSocket(family === 6 ? 'udp6' : 'udp4');
    const listening = once(socket, 'listening');
    socket.bind(requested.port, address);
    await listening;
    enlargeBuffer(socket);
    return { socket, url: urlOf('udp', socket.address()) };
  } catch (error) {
    socket?.close();
    throw cannotListen(`udp://${writeAddress(requested)}`, error);
  }
}

export async function bindPort(server: Server, scheme: string, requested: Address): Promise<string> {
  try {
    await once(server.listen(requested), 'listening');
    return urlOf(scheme, server.address() as AddressInfo);
  } catch (error) {
    throw cannotListen(`${scheme}://${writeAddress(requested)}`, error);
  }
}

export async function bindPath(server: Server, path: string): Promise<string> {
  try {
    if (Buffer.byteLength(path) > MAX_SOCKET_PATH_LENGTH)
      throw new Error(`a socket's path may have at most ${MAX_SOCKET_PATH_LENGTH} bytes. Choose a shorter one`);
    await removeDeadSocket(path);
    // A path made of digits must not be taken for a port.
    await once(server.listen({ path: /^\d+$/.test(path) ? `./${path}` : path }), 'listening');
    return `unix:${path}`;
  } catch (error) {
    throw cannotListen(`unix:${path}`, error);
  }
}
