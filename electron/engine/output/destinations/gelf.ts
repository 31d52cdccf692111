// GELF 1.1, for Graylog and others: over TCP, TLS, UDP or HTTP.
import { randomBytes } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { DEFAULT_SEVERITY, SEVERITY_OF_LEVEL } from '../../../../shared/syslog/priority.ts';
import { addressError, readAddress, type DestinationAddress } from './base/address.ts';
import { readCertificates } from './base/certificates.ts';
import { CONNECT_MILLISECONDS } from './base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry } from './base/destination.ts';
import { epochSeconds, hostOf } from './base/entry-parts.ts';
import { renameFields } from './base/field-names.ts';
import { HttpEndpoint, checkStatus } from './base/http-endpoint.ts';
import { ConnectionWriter } from './syslog/connection-writer.ts';
import { DatagramConnection } from './syslog/datagram-connection.ts';
import { StreamConnection } from './syslog/stream-connection.ts';

type Transport = Pick<Destination, 'limits' | 'send' | 'writeAhead' | 'disconnect'>;

const json = JSON.stringify;
const EXAMPLE = 'gelf://graylog.example.com:12201';
/** GELF forbids the first. Graylog drops the underscore, so the others would meet its own fields, or Kerf's. */
const RESERVED_NAME = /^(_?id|message|full_message|source|timestamp|level|streams|log_source|log_offset)$/;
const TERMINATOR = Buffer.of(0);

/** With its header, a chunk fits the packets of common networks. */
const CHUNK_BYTES = 1408;
const MAX_CHUNKS = 128;
const CHUNK_MAGIC = Buffer.of(0x1e, 0x0f);

const gelfName = (name: string): string => (RESERVED_NAME.test(name) ? `${name}_` : name.replace(/^$|[^\w.-]/g, '_'));

function encode(entry: OutgoingEntry, options: DestinationOptions): string {
  const { time, level, message, source, offset } = entry;
  const firstLine = /\S.*/.exec(message)?.[0] ?? '-';
  let text = `{"version":"1.1","host":${json(hostOf(entry, options))},"short_message":${json(firstLine)}`;
  if (message !== firstLine && message !== '') text += `,"full_message":${json(message)}`;
  if (time !== null) text += `,"timestamp":${epochSeconds(time)}`;
  // Without a level, a message would count as an alert.
  text += `,"level":${level === null ? DEFAULT_SEVERITY : SEVERITY_OF_LEVEL[level]}`;
  for (const [name, value] of renameFields(entry.fields, gelfName))
    if (value !== null) text += `,"_${name}":${json(typeof value === 'boolean' ? String(value) : value)}`;
  return `${text},"_log_source":${json(source)},"_log_offset":${offset}}`;
}

function chunksOf(message: Buffer): Buffer[] {
  const count = Math.ceil(message.length / CHUNK_BYTES);
  if (count === 1) return [message];
  const id = randomBytes(8);
  return Array.from({ length: count }, (_unused, index) => {
    const part = message.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    return Buffer.concat([CHUNK_MAGIC, id, Buffer.of(index, count), part]);
  });
}

function overSocket(writer: ConnectionWriter, maxMessageBytes: number): Transport {
  return {
    limits: { maxMessageBytes, maxBatchBytes: Infinity },
    writeAhead: (batch) => writer.write(batch),
    send: (batch) => writer.confirm(batch).then(() => ({})),
    disconnect: () => writer.disconnect(),
  };
}

function overStream({ host, port, usesTls, shown }: DestinationAddress, options: DestinationOptions): Transport {
  const address = { host, port, url: shown, transport: usesTls ? ('tls' as const) : ('tcp' as const) };
  const settings = {
    framing: 'none' as const,
    secureContext: usesTls ? createSecureContext(readCertificates(options)) : undefined,
    connectMilliseconds: options.connectMilliseconds ?? CONNECT_MILLISECONDS,
  };
  const connect = (isKnownGood: boolean) => new StreamConnection(address, { ...settings, isKnownGood });
  return overSocket(new ConnectionWriter(connect, (message) => [message, TERMINATOR]), 2_000_000);
}

/** Graylog reads only the first message of a request, unless its input is set to bulk. */
function overHttp(address: DestinationAddress, options: DestinationOptions): Transport {
  const endpoint = new HttpEndpoint(address, options);
  const path = address.path === '' ? '/gelf' : address.url.pathname;
  return {
    limits: { maxMessageBytes: 64 * 1024, maxBatchEntries: 1 },
    async send(batch) {
      checkStatus(await endpoint.post({ path, contentType: 'application/json', body: batch.bytes }));
      return {};
    },
    disconnect: () => endpoint.close(),
  };
}

function transportFor(url: string, address: DestinationAddress, options: DestinationOptions): Transport {
  if (address.scheme.includes('+http')) return overHttp(address, options);
  if (address.user || address.password || address.path)
    throw addressError(url, 'only gelf+http:// and gelf+https:// take a login or a path', EXAMPLE);
  if (address.scheme !== 'gelf+udp') return overStream(address, options);
  const maxBytes = CHUNK_BYTES * MAX_CHUNKS;
  if ((options.maxMessageBytes ?? 0) > maxBytes)
    throw addressError(url, `a message over UDP has at most ${maxBytes} bytes`, EXAMPLE);
  return overSocket(new ConnectionWriter(() => new DatagramConnection(address), chunksOf), maxBytes);
}

export function createDestination(url: string, options: DestinationOptions): Destination {
  const address = readAddress(url, { example: EXAMPLE, port: 12201 });
  const transport = transportFor(url, address, options);
  return { url: address.shown, usesTls: address.usesTls, encode: (entry) => encode(entry, options), ...transport };
}
