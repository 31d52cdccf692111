// An entry as a syslog message.
import { hostname } from 'node:os';
import type { Entry, FieldValue } from '../../../../../shared/entry/entry.ts';
import { KerfError } from '../../../../../shared/errors.ts';
import { MONTHS } from '../../../../../shared/syslog/months.ts';
import {
  DEFAULT_FACILITY,
  DEFAULT_SEVERITY,
  FACILITIES,
  SEVERITIES,
  SEVERITY_OF_LEVEL,
} from '../../../../../shared/syslog/priority.ts';
import { MILLISECOND, toIso, type Micros } from '../../../../../shared/time/micros.ts';
import type { SyslogOptions } from '../../../../../shared/syslog/syslog-options.ts';

/** `source` names the app of an entry that has none. `severity` is syslog's own, where that says more than the level. */
export type MessageWriter = (entry: Entry, source: string, severity?: number) => string;

/** Kerf has no enterprise number, so this is the one that is set aside for examples. */
const DEFAULT_SD_ID = 'fields@32473';
const HEADER_FIELDS = new Set(['host', 'app', 'pid', 'msgid']);
const PRIVATE_FIELD = /^([^@]+@\d+(?:\.\d+)*)\.(.+)$/;
/** An element without `@` may hold only these (RFC 5424, 6.3.3 and 7), though many a JSON log has a `meta` of its own. */
const REGISTERED_FIELDS = new Set([
  ...['tzKnown', 'isSynced', 'syncAccuracy'].map((name) => `timeQuality.${name}`),
  ...['ip', 'enterpriseId', 'software', 'swVersion'].map((name) => `origin.${name}`),
  ...['sequenceId', 'sysUpTime', 'language'].map((name) => `meta.${name}`),
]);
const MAX_DATA_NAME_LENGTH = 32;

/** A header's fields are printable ASCII of limited length. */
const headerWord = (value: FieldValue | undefined, max: number): string =>
  String(value ?? '')
    .slice(0, max)
    .replace(/[^!-~]/g, '_') || '-';

const dataName = (name: string): string => headerWord(name, MAX_DATA_NAME_LENGTH).replace(/[=\]"]/g, '_');

/**
 * The element and parameter of a field that was read from structured data. An element that was cut would lose its
 * number.
 */
function elementAndParameterOf(field: string): string[] {
  if (REGISTERED_FIELDS.has(field)) return field.split('.');
  const [, element, parameter] = PRIVATE_FIELD.exec(field) ?? [];
  return element !== undefined && element.length <= MAX_DATA_NAME_LENGTH ? [element, parameter!] : [];
}

function numberAmong(names: string[], name: string | undefined, what: string): number | undefined {
  if (name === undefined) return undefined;
  if (names.includes(name)) return names.indexOf(name);
  throw new KerfError('usage', `Syslog has no ${what} "${name}". Choose one of ${names.join(', ')}.`);
}

const isInHeader = (name: string, value: FieldValue): boolean =>
  HEADER_FIELDS.has(name) || (name === 'facility' && FACILITIES.includes(value as string));

/** RFC 3164 has no structured data, so the fields that the message does not contain follow its first line. */
function withPairs(message: string, fields: Entry['fields']): string {
  let pairs = '';
  for (const [name, value] of fields) {
    if ((name !== 'msgid' && isInHeader(name, value)) || message.includes(`${name}=`)) continue;
    const text = String(value);
    pairs += ` ${name.replace(/[\s="]/g, '_')}=${/^[^\s"\\]+$/.test(text) ? text : JSON.stringify(text)}`;
  }
  return message.replace(/\n|$/, (end) => (message === '' ? pairs.slice(1) : pairs) + end);
}

function structuredData(fields: Entry['fields'], ownId: string): string {
  const elements = new Map<string, string>();
  for (const [name, value] of fields) {
    if (isInHeader(name, value)) continue;
    const [element = ownId, parameter = name] = elementAndParameterOf(name);
    const id = dataName(element);
    elements.set(id, `${elements.get(id) ?? ''} ${dataName(parameter)}="${String(value).replace(/["\\\]]/g, '\\$&')}"`);
  }
  return [...elements].map(([id, parameters]) => `[${id}${parameters}]`).join('') || '-';
}

/** In this machine's zone, as RFC 3164 asks. */
function rfc3164Timestamp(time: Micros | null): string {
  const date = time === null ? new Date() : new Date(Math.floor(time / MILLISECOND));
  return `${MONTHS[date.getMonth()]} ${String(date.getDate()).padStart(2)} ${date.toTimeString().slice(0, 8)}`;
}

export function messageWriter(options: SyslogOptions = {}): MessageWriter {
  const { sdId = DEFAULT_SD_ID } = options;
  const facility = numberAmong(FACILITIES, options.facility, 'facility');
  const severity = numberAmong(SEVERITIES, options.severity, 'severity');
  if (sdId !== dataName(sdId) || !/^[^@]+@\d+(\.\d+)*$/.test(sdId))
    throw new KerfError('usage', `"${sdId}" cannot name structured data. Write it like ${DEFAULT_SD_ID}.`);
  const machine = hostname();

  return ({ time, level, message, fields }, source, ownSeverity) => {
    const ownFacility = FACILITIES.indexOf(fields.get('facility') as string);
    const priority =
      8 * (facility ?? (ownFacility < 0 ? DEFAULT_FACILITY : ownFacility)) +
      (severity ?? ownSeverity ?? (level === null ? DEFAULT_SEVERITY : SEVERITY_OF_LEVEL[level]));
    // A received message that names no host is not this machine's.
    const sender = fields.has('received') && fields.has('transport') ? fields.get('sender') : undefined;
    const host = headerWord(options.host ?? fields.get('host') ?? fields.get('hostname') ?? sender ?? machine, 255);
    const app = options.app ?? fields.get('app') ?? fields.get('service') ?? source;
    const pid = headerWord(fields.get('pid'), 128);
    if (options.rfc === '3164') {
      const tag = headerWord(app, 32).replace(/[:[\]]/g, '_') + (pid === '-' ? '' : `[${pid.replaceAll(']', '_')}]`);
      return `<${priority}>${rfc3164Timestamp(time)} ${host} ${tag}: ${withPairs(message, fields)}`;
    }
    const names = `${host} ${headerWord(app, 48)} ${pid} ${headerWord(fields.get('msgid'), 32)}`;
    // The byte-order mark declares UTF-8. ASCII needs none, and many receivers would store it as text.
    const text = message && ` ${/[^\0-\x7f]/.test(message) ? '\ufeff' : ''}${message}`;
    return `<${priority}>1 ${time === null ? '-' : toIso(time)} ${names} ${structuredData(fields, sdId)}${text}`;
  };
}
