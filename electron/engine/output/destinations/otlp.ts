// OpenTelemetry's protocol over HTTP, as protobuf, which every receiver must take.
import { hostname } from 'node:os';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import type { Level } from '../../../../shared/entry/level.ts';
import type { HttpReply } from '../../io/network/http-client.ts';
import { OTLP_LOGS_PATH, OtlpRequest, OtlpResponse, OtlpStatus, PROTOBUF_TYPE } from '../../io/network/otlp-schema.ts';
import { readAddress } from './base/address.ts';
import { ConfigurationError } from './base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry, Receipt } from './base/destination.ts';
import { HttpEndpoint, checkStatus, jsonOf } from './base/http-endpoint.ts';

/** Well below the 4 MiB that gRPC takes by default, to which a collector may pass a request on. */
const MAX_BODY_BYTES = 1024 * 1024;
const SEVERITY_NUMBERS: Record<Level, number> = {
  trace: 1,
  debug: 5,
  info: 9,
  notice: 10,
  warn: 13,
  error: 17,
  fatal: 21,
};
const ID_FIELDS = new Map([
  ['trace_id', { key: 'traceId', pattern: /^[\da-f]{32}$/i }],
  ['span_id', { key: 'spanId', pattern: /^[\da-f]{16}$/i }],
]);

interface Reply {
  message?: string;
  partialSuccess?: { rejectedLogRecords?: string | number; errorMessage?: string };
}

/** Protobuf's strings must be valid UTF-8, which half a surrogate pair is not. */
const wellFormed = (text: string): string => text.replace(/\p{Cs}/gu, '\ufffd');

function anyValueOf(value: FieldValue): object {
  if (typeof value === 'string') return { stringValue: wellFormed(value) };
  if (typeof value === 'number') return Number.isSafeInteger(value) ? { intValue: value } : { doubleValue: value };
  return value === null ? {} : { boolValue: value };
}

const attribute = (key: string, value: FieldValue): object => ({ key: wellFormed(key), value: anyValueOf(value) });

/** A whole request with one record. Protobuf messages that are joined merge their lists, so a batch is one too. */
function encode({ time, level, message, fields, source }: OutgoingEntry, sourceName: string): Buffer {
  const firstOf = (...names: string[]): FieldValue | undefined => names.map((name) => fields.get(name)).find(Boolean);
  const resource = new Map([
    ['service.name', String(firstOf('service.name', 'service', 'app') ?? sourceName)],
    ['host.name', String(firstOf('host.name', 'host', 'hostname') ?? hostname())],
  ]);
  const ids: Record<string, Buffer> = {};
  const attributes = fields.has('log.file.name') ? [] : [attribute('log.file.name', source)];
  for (const [name, value] of fields) {
    const id = ID_FIELDS.get(name);
    if (id?.pattern.test(String(value))) ids[id.key] = Buffer.from(String(value), 'hex');
    else if (resource.get(name) !== value) attributes.push(attribute(name, value));
  }
  const record = {
    ...(time !== null && time > 0 && { timeUnixNano: `${BigInt(Math.round(time))}000` }),
    observedTimeUnixNano: `${Date.now()}000000`,
    ...(level && { severityNumber: SEVERITY_NUMBERS[level], severityText: level.toUpperCase() }),
    body: anyValueOf(message),
    attributes,
    ...ids,
  };
  const resourceLogs = {
    resource: { attributes: [...resource].map(([name, value]) => attribute(name, value)) },
    scopeLogs: [{ logRecords: [record] }],
  };
  return Buffer.from(OtlpRequest.encode({ resourceLogs: [resourceLogs] }).finish());
}

/** Null if the body is not OTLP's. Some receivers answer in JSON whatever they were sent. */
function readReply(reply: HttpReply): Reply | null {
  const type = reply.headers['content-type'] ?? '';
  if (type.includes('html')) return null;
  if (!type.includes('protobuf')) return (jsonOf(reply) as Reply | undefined) ?? {};
  try {
    const schema = reply.status < 300 ? OtlpResponse : OtlpStatus;
    return schema.toObject(schema.decode(reply.body), { longs: Number });
  } catch {
    return null;
  }
}

export function createDestination(url: string, options: DestinationOptions): Destination {
  const address = readAddress(url, { example: 'otlp://collector.example.com:4318', port: 4318, tlsPort: 443 });
  const endpoint = new HttpEndpoint(address, options);
  const path = address.path === '' ? OTLP_LOGS_PATH : address.url.pathname;
  return {
    url: address.shown + (address.path === '' ? path : ''),
    usesTls: address.usesTls,
    limits: { maxMessageBytes: MAX_BODY_BYTES, maxBatchBytes: MAX_BODY_BYTES },
    encode,
    async send(batch): Promise<Receipt> {
      const reply = await endpoint.post({ path, contentType: PROTOBUF_TYPE, body: batch.bytes, gzip: true });
      const content = readReply(reply);
      checkStatus(reply, typeof content?.message === 'string' ? content.message : undefined);
      if (!content) throw new ConfigurationError('its answer is not OTLP. Check the port and the path');
      // The specification forbids sending a partly accepted request again, and the reply does not name the records.
      const { rejectedLogRecords, errorMessage } = content.partialSuccess ?? {};
      const count = Math.min(Number(rejectedLogRecords), batch.length);
      return count > 0 ? { unidentified: { count, reason: String(errorMessage || 'it gave no reason') } } : {};
    },
    disconnect: () => endpoint.close(),
  };
}
