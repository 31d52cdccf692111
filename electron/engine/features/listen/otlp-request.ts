// Reads the body of an OTLP request, JSON or protobuf, as entries.
import type { Entry, FieldValue } from '../../../../shared/entry/entry.ts';
import { compileScale } from '../../../../shared/entry/level-scales.ts';
import { levelNamed } from '../../../../shared/entry/level-words.ts';
import { levelOfCode, type Level } from '../../../../shared/entry/level.ts';
import { OTLP_RECEIPT_FIELDS } from '../../../../shared/format/builtin/otlp-store.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { OtlpRequest } from '../../io/network/otlp-schema.ts';

type Message = Record<string, unknown>;
/** An `AnyValue` without its wrappers. */
type Plain = FieldValue | Plain[] | Map<string, Plain>;
type Fields = Map<string, FieldValue>;

const MAX_DEPTH = 32;
/** The start of the year 2200. */
const MAX_MICROS = 7_258_118_400_000_000;
/** 64-bit integers may be written as JSON numbers, whose last digits `JSON.parse` would lose. */
const LONG_NUMBER = /("(?:intValue|timeUnixNano|observedTimeUnixNano)"\s*:\s*)(-?\d{16,})(?=\s*[,}])/g;

const levelOfNumber = compileScale('opentelemetry');

/** Decoded protobuf inherits a default for each absent field. */
const own = (message: Message, key: string): unknown => (Object.hasOwn(message, key) ? message[key] : null) ?? null;

function asMessage(value: unknown, name: string): Message {
  if (typeof value === 'object' && !Array.isArray(value)) return (value ?? {}) as Message;
  throw new Error(`${name} must be an object`);
}

const messageAt = (parent: Message, key: string): Message => asMessage(own(parent, key), key);

function listAt(parent: Message, key: string): Message[] {
  const list = own(parent, key) ?? [];
  if (!Array.isArray(list)) throw new Error(`${key} must be a list`);
  return list.map((item: unknown) => asMessage(item, `each of ${key}`));
}

/** JSON has bytes as text already: ids in hexadecimal, and all others in base64. */
function textAt(parent: Message, key: string, encoding: 'hex' | 'base64' = 'hex'): string {
  const value = own(parent, key) ?? '';
  if (value instanceof Uint8Array) return Buffer.from(value).toString(encoding);
  if (typeof value !== 'string') throw new Error(`${key} must be text`);
  return value;
}

function integerAt(parent: Message, key: string): bigint {
  // A number, its digits, or protobuf's 64-bit integer, which prints its digits.
  const digits = ((own(parent, key) ?? 0) as number).toString();
  if (!/^-?\d{1,20}$/.test(digits)) throw new Error(`${key} must be an integer`);
  return BigInt(digits);
}

function plainOf(any: Message, depth: number): Plain {
  if (depth > MAX_DEPTH) throw new Error(`a value is nested more than ${MAX_DEPTH} deep`);
  const has = (key: string): boolean => own(any, key) !== null;
  if (has('stringValue')) return textAt(any, 'stringValue');
  if (has('intValue')) {
    const integer = integerAt(any, 'intValue');
    return Number.isSafeInteger(Number(integer)) ? Number(integer) : String(integer);
  }
  if (has('doubleValue')) {
    const double = Number(any.doubleValue);
    return Number.isFinite(double) ? double : String(double);
  }
  if (has('boolValue')) {
    if (typeof any.boolValue !== 'boolean') throw new Error('boolValue must be true or false');
    return any.boolValue;
  }
  if (has('bytesValue')) return textAt(any, 'bytesValue', 'base64');
  if (has('arrayValue')) return listAt(messageAt(any, 'arrayValue'), 'values').map((item) => plainOf(item, depth + 1));
  return has('kvlistValue') ? pairsAt(messageAt(any, 'kvlistValue'), 'values', depth + 1) : null;
}

const pairsAt = (parent: Message, key: string, depth = 0): Map<string, Plain> =>
  new Map(listAt(parent, key).map((pair) => [textAt(pair, 'key'), plainOf(messageAt(pair, 'value'), depth)]));

const asJson = (plain: Plain): string =>
  JSON.stringify(plain, (_key, value: unknown) => (value instanceof Map ? Object.fromEntries(value) : value));

/** A map gives dotted names and a list its JSON. A name that is taken gets `origin` before it. */
function addFields(fields: Fields, pairs: Iterable<[string, Plain]>, origin: string, prefix = ''): void {
  for (const [key, value] of pairs) {
    const name = prefix + key;
    if (value instanceof Map && value.size > 0) {
      addFields(fields, value, origin, `${name}.`);
      continue;
    }
    const flat = value instanceof Object ? asJson(value) : value;
    const isTaken = OTLP_RECEIPT_FIELDS.includes(name) || (fields.has(name) && fields.get(name) !== flat);
    fields.set(isTaken ? `${origin}.${name}` : name, flat);
  }
}

function timeAt(record: Message, key: string): Micros | null {
  const micros = Number(integerAt(record, key) / 1000n);
  return micros > 0 && micros < MAX_MICROS ? micros : null;
}

function levelOf(record: Message, named: Level | null): Level | null {
  const number = own(record, 'severityNumber') ?? 0;
  if (typeof number !== 'number' && typeof number !== 'string') throw new Error('severityNumber must be a number');
  // Protobuf's JSON may give an enumeration's value by its name.
  const word = /^SEVERITY_NUMBER_([A-Z]+)/.exec(String(number))?.[1];
  const level = word ? levelNamed(word) : levelOfCode(levelOfNumber(Number(number) || 0));
  // OpenTelemetry numbers a notice as a kind of info.
  return level === null || (level === 'info' && named === 'notice') ? named : level;
}

function messageOf(body: Plain, fields: Fields): string {
  if (!(body instanceof Map)) return body === null ? '' : typeof body === 'string' ? body : asJson(body);
  const key = ['message', 'msg'].find((name) => typeof body.get(name) === 'string');
  const others = [...body].filter(([name]) => name !== key);
  addFields(fields, others, 'body');
  return key === undefined ? asJson(body) : (body.get(key) as string);
}

const present = (texts: Record<string, string>): [string, string][] =>
  Object.entries(texts).filter(([, text]) => !/^0*$/.test(text));

function entryOf(record: Message, resource: Map<string, Plain>, scope: Map<string, Plain>): Entry {
  const severityText = textAt(record, 'severityText');
  const named = levelNamed(severityText);
  const level = levelOf(record, named);
  const eventName = textAt(record, 'eventName');
  const fields: Fields = new Map(
    present({
      trace_id: textAt(record, 'traceId').toLowerCase(),
      span_id: textAt(record, 'spanId').toLowerCase(),
      event_name: eventName,
      severity_text: named !== null && named === level ? '' : severityText,
    }),
  );
  addFields(fields, pairsAt(record, 'attributes'), 'attributes');
  const message = messageOf(plainOf(messageAt(record, 'body'), 0), fields) || eventName;
  addFields(fields, resource, 'resource');
  addFields(fields, scope, 'scope', 'scope.');
  return { time: timeAt(record, 'timeUnixNano') ?? timeAt(record, 'observedTimeUnixNano'), level, message, fields };
}

function parseJson(body: Buffer): Message {
  let parsed: unknown;
  try {
    parsed = JSON.parse(body.toString().replace(LONG_NUMBER, '$1"$2"'));
  } catch {
    // The parser's own message would quote the sender's text.
    throw new Error('it is not valid JSON');
  }
  const request = asMessage(parsed, 'the request');
  if (Object.keys(request).length > 0 && !('resourceLogs' in request)) throw new Error('it has no key resourceLogs');
  return request;
}

/** Throws, perhaps after some entries, if the request is malformed. The error quotes none of it. */
export function* readRequest(body: Buffer, isJson: boolean): Generator<Entry> {
  const request = isJson ? parseJson(body) : (OtlpRequest.decode(body) as unknown as Message);
  for (const resourceLogs of listAt(request, 'resourceLogs')) {
    const resource = pairsAt(messageAt(resourceLogs, 'resource'), 'attributes');
    for (const scopeLogs of listAt(resourceLogs, 'scopeLogs')) {
      const scope = messageAt(scopeLogs, 'scope');
      const identity = present({ name: textAt(scope, 'name'), version: textAt(scope, 'version') });
      const scopePairs = new Map([...pairsAt(scope, 'attributes'), ...identity]);
      for (const record of listAt(scopeLogs, 'logRecords')) yield entryOf(record, resource, scopePairs);
    }
  }
}
