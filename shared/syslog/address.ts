import { KerfError } from '../errors.ts';

export type Transport = 'udp' | 'tcp' | 'tls';

export interface Address {
  host: string;
  port: number;
}

export interface SyslogAddress extends Address {
  transport: Transport;
  /** With an explicit port. */
  url: string;
}

export const LOOPBACK = '127.0.0.1';

const STANDARD_PORTS: Record<Transport, number> = { udp: 514, tcp: 514, tls: 6514 };
const HIGHEST_PORT = 65535;
const HOST = String.raw`(?:\[([\da-f:.]+(?:%\w+)?)\]|([\w.-]+))`;

export const writeAddress = ({ host, port }: Address): string => `${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Reads `PORT`, which means loopback, or `HOST:PORT`. Port 0 stands for any free one. */
export function readListenAddress(text: string): Address {
  const [, inBrackets, name, port] = new RegExp(String.raw`^(?:${HOST}:)?(\d+)$`, 'i').exec(text.trim()) ?? [];
  if (port !== undefined && Number(port) <= HIGHEST_PORT)
    return { host: inBrackets ?? name ?? LOOPBACK, port: Number(port) };
  throw new KerfError(
    'usage',
    `Cannot listen on "${text}". Give a port up to ${HIGHEST_PORT}, such as 5514, or a host and port, such as 0.0.0.0:5514 or [::]:5514.`,
  );
}

/** Reads `udp://`, `tcp://` or `tls://`, then `HOST` or `HOST:PORT`. */
export function readSyslogAddress(text: string): SyslogAddress {
  const pattern = new RegExp(String.raw`^(udp|tcp|tls)://${HOST}(?::(\d+))?/?$`, 'i');
  const [, scheme, inBrackets, name, digits] = pattern.exec(text.trim()) ?? [];
  const transport = scheme?.toLowerCase() as Transport;
  const address = { host: inBrackets ?? name!, port: Number(digits ?? STANDARD_PORTS[transport]) };
  if (address.port >= 1 && address.port <= HIGHEST_PORT)
    return { ...address, transport, url: `${transport}://${writeAddress(address)}` };
  throw new KerfError(
    'usage',
    `Cannot send to "${text.replace(/\/\/.*@/, '//…@')}". Write udp://, tcp:// or tls://, then a host and port, as in tcp://logs.example.com:514.`,
  );
}
