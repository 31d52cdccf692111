import { resolve } from 'node:path';
import type { SecureContextOptions } from 'node:tls';
import { KerfError } from '../../../../shared/errors.ts';
import { readListenAddress, type Address } from '../../../../shared/syslog/address.ts';
import type { ListenRequest } from '../../../../shared/api/syslog-model.ts';
import { readSize } from '../../../../shared/syslog/read-size.ts';
import { readDuration } from '../../../../shared/time/duration.ts';
import { MILLISECOND } from '../../../../shared/time/micros.ts';
import { zoneNamed, type Zone } from '../../../../shared/time/zone.ts';
import { readCertificates } from '../../output/destinations/base/certificates.ts';
import type { StoreSettings } from './store-writer.ts';

export interface Limits {
  messageBytes: number;
  /** Of an OTLP request, before and after decompression. */
  requestBytes: number;
  connections: number;
  idleMilliseconds: number;
}

export interface ListenSettings {
  udp?: Address;
  tcp?: Address;
  tls?: Address & { certificates: SecureContextOptions };
  unix?: string;
  otlp?: Address;
  zone: Zone;
  limits: Limits;
  store: StoreSettings;
}

/** RFC 5424 requires a receiver to take this much. */
const MIN_MESSAGE_BYTES = 480;
const MAX_MESSAGE_BYTES = 1024 * 1024;
const REQUEST_BYTES = 16 * 1024 * 1024;
/** The lines of one request must fit in a string. */
const MAX_REQUEST_BYTES = 48 * 1024 * 1024;
const MIN_STORE_BYTES = 1000;
const ROLL_BYTES = 256_000_000;
/** Files are deleted whole, so a store with a size limit is split into at least this many. */
const MIN_FILES = 8;
/** The longest that a timer runs. */
const MAX_IDLE_MILLISECONDS = 2 ** 31 - 1;

function millisecondsOf(text: string): number {
  const length = readDuration(text);
  if (length !== null && length >= MILLISECOND) return length / MILLISECOND;
  throw new KerfError('usage', `Cannot use "${text}" as a length of time. Write it like 90s, 12h or 30d.`);
}

function tlsOf(request: ListenRequest): ListenSettings['tls'] {
  const { tls, cert, key, ca } = request;
  if (tls === undefined && (cert ?? key ?? ca) === undefined) return undefined;
  if (tls === undefined) throw new KerfError('usage', 'Certificates are of use only with TLS. Give it an address too.');
  if (cert === undefined || key === undefined) throw new KerfError('usage', 'TLS needs a certificate and its key.');
  return { ...readListenAddress(tls), certificates: readCertificates(request) };
}

/** Checks all that can be checked before anything is created or bound. */
export function listenSettings(request: ListenRequest): ListenSettings {
  const { dir, udp, tcp, tls, unix, otlp, keep, idle = '1h' } = request;
  if (dir.trim() === '') throw new KerfError('usage', 'Name a folder to store the messages in.');
  if ((udp ?? tcp ?? tls ?? unix ?? otlp) === undefined)
    throw new KerfError('usage', 'Give an address to listen on: a port for UDP, TCP, TLS or OTLP, or a Unix socket.');
  const keepBytes = readSize(request.keepSize, MIN_STORE_BYTES) ?? Infinity;
  return {
    udp: udp === undefined ? undefined : readListenAddress(udp),
    tcp: tcp === undefined ? undefined : readListenAddress(tcp),
    tls: tlsOf(request),
    unix,
    otlp: otlp === undefined ? undefined : readListenAddress(otlp),
    zone: zoneNamed(request.tz ?? null),
    limits: {
      messageBytes: readSize(request.maxMessage, MIN_MESSAGE_BYTES, MAX_MESSAGE_BYTES) ?? 64 * 1024,
      requestBytes: readSize(request.maxRequest, MIN_MESSAGE_BYTES, MAX_REQUEST_BYTES) ?? REQUEST_BYTES,
      connections: request.maxConnections ?? 1000,
      idleMilliseconds: Math.min(millisecondsOf(idle), MAX_IDLE_MILLISECONDS),
    },
    store: {
      folder: resolve(dir),
      rollBytes: readSize(request.rollSize, MIN_STORE_BYTES) ?? Math.min(ROLL_BYTES, keepBytes / MIN_FILES),
      keepBytes,
      keepMilliseconds: keep === undefined ? Infinity : millisecondsOf(keep),
    },
  };
}
