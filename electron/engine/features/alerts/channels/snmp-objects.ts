// The objects that an SNMP notification carries, and their types.
import { isIPv4 } from 'node:net';
import { OID, type SnmpObject } from '../../../../../shared/alerts/rules-schema.ts';
import { hasPlaceholder, readTemplate } from './alert-template.ts';
import type { Alert } from './alert.ts';
import type { ChannelSettings } from './channel-settings.ts';

/** Kerf has no enterprise number, so it uses the one that RFC 5612 reserves for examples. */
const ENTERPRISE = '1.3.6.1.4.1.32473';
export const DEFAULT_TRAP = `${ENTERPRISE}.0.1`;

const DEFAULT_OBJECTS: SnmpObject[] = ['rule', 'count', 'kind', 'summary', 'message', 'host', 'id'].map(
  (part, index) => ({
    oid: `${ENTERPRISE}.1.${index + 1}.0`,
    type: part === 'count' ? 'gauge' : 'string',
    value: `{${part}}`,
  }),
);

export interface Binding {
  oid: string;
  /** Its tag in the encoding. */
  type: number;
  value: string | number | Buffer;
}

const integerFrom = (min: number, max: number) => (text: string) =>
  /^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined;
const unsigned = integerFrom(0, 2 ** 32 - 1);

/** Big-endian in the fewest bytes that leave the sign bit clear. The library writes these as they are. */
function unsigned64(text: string): Buffer | undefined {
  if (!/^\d+$/.test(text) || BigInt(text) >= 2n ** 64n) return undefined;
  const digits = BigInt(text).toString(16);
  return Buffer.from((digits.length % 2 === 1 ? `0${digits}` : digits).replace(/^(?=[89a-f])/, '00'), 'hex');
}

/** `read` gives undefined for text that does not fit. */
const TYPES = {
  integer: { tag: 2, read: integerFrom(-(2 ** 31), 2 ** 31 - 1) },
  string: { tag: 4, read: (text: string) => text },
  oid: { tag: 6, read: (text: string) => (OID.test(text) ? text.replace(/^\./, '') : undefined) },
  ipaddress: { tag: 64, read: (text: string) => (isIPv4(text) ? text : undefined) },
  counter: { tag: 65, read: unsigned },
  gauge: { tag: 66, read: unsigned },
  timeticks: { tag: 67, read: unsigned },
  counter64: { tag: 70, read: unsigned64 },
};

/** An object whose value does not fit its type is left out, and its OID is listed in `unfit`. */
export function readObjects(settings: ChannelSettings, written: SnmpObject[] = DEFAULT_OBJECTS) {
  const objects = written.map(({ oid, type = 'string', value }) => {
    if (!hasPlaceholder(value) && TYPES[type].read(String(value)) === undefined)
      settings.report('objects', `has a value for ${oid} that does not fit the type ${type}`);
    return { oid: oid.replace(/^\./, ''), ...TYPES[type], template: readTemplate(settings, 'objects', value) };
  });
  return (alert: Alert): { bindings: Binding[]; unfit: string[] } => {
    const bindings: Binding[] = [];
    const unfit: string[] = [];
    for (const { oid, tag, read, template } of objects) {
      const value = read(template(alert));
      if (value === undefined) unfit.push(oid);
      else bindings.push({ oid, type: tag, value });
    }
    return { bindings, unfit };
  };
}
