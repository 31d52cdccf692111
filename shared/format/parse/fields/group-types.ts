import type { FieldValue } from '../../../entry/entry.ts';
import { unescapeQuoted } from '../../../text/escapes.ts';
import { addField, valueOfText } from '../core/field-values.ts';
import type { FieldType } from '../../definition/format.ts';
import { asBoolean, asBytes, asFloat, asInteger, asMilliseconds } from './typed-values.ts';
import { addEncodedAuditValues, mayBeEncodedByAudit } from './audit-values.ts';

// prettier-ignore
export const FACILITIES = [
  'kern', 'user', 'mail', 'daemon', 'auth', 'syslog', 'lpr', 'news', 'uucp', 'cron', 'authpriv', 'ftp', 'ntp', 'audit',
  'alert', 'clock', 'local0', 'local1', 'local2', 'local3', 'local4', 'local5', 'local6', 'local7',
];

const ELEMENT_OR_PARAMETER = /\[([^\s\]="]+)|([^\s\]="]+)="([^"\\]*(?:\\.[^"\\]*)*)"/g;

/** A parameter may be repeated; its values are then joined. */
function addStructuredData(text: string, fields: Map<string, FieldValue>): void {
  const found = new Map<string, string>();
  let element = '';
  for (const [, id, parameter, escaped] of text.matchAll(ELEMENT_OR_PARAMETER)) {
    if (id !== undefined) {
      element = id;
      continue;
    }
    const name = `${element}.${parameter}`;
    const value = unescapeQuoted(escaped!);
    found.set(name, found.has(name) ? `${found.get(name)}, ${value}` : value);
  }
  for (const [name, value] of found) addField(fields, name, valueOfText(value));
}

/** Text that is not JSON stays whole, under the group's name. */
function addFlatJson(name: string, text: string, fields: Map<string, FieldValue>): void {
  try {
    for (const [key, value] of Object.entries(JSON.parse(text) as Record<string, FieldValue | object>))
      addField(fields, key, value instanceof Object ? JSON.stringify(value) : value);
  } catch {
    addField(fields, name, text);
  }
}

interface GroupType {
  add(name: string, text: string, fields: Map<string, FieldValue>): void;
  /** For a type that gives one field, named as the group. */
  convert?(text: string): FieldValue;
  /** Whether a group of this type may give the field. */
  gives(group: string, field: string): boolean;
  /** Whether its values are computed, and so may not occur verbatim in the line. */
  derived: boolean;
}

const single = (convert: (text: string) => FieldValue, derived: boolean): GroupType => ({
  add: (name, text, fields) => addField(fields, name, convert(text)),
  convert,
  gives: (group, field) => group === field,
  derived,
});

export const GROUP_TYPES: Record<FieldType, GroupType> = {
  string: single((text) => text, false),
  integer: single(asInteger, true),
  float: single(asFloat, true),
  boolean: single(asBoolean, true),
  // In milliseconds: `1.5s` is 1500.
  duration: single(asMilliseconds, true),
  seconds: single((text) => (/^\d+(?:\.\d+)?$/.test(text) ? asMilliseconds(`${text}s`) : text), true),
  // In bytes: `2 kB` is 2000, `2 KiB` and `2K` are 2048.
  size: single(asBytes, true),
  quoted: single(unescapeQuoted, false),
  priority: {
    add: (_name, text, fields) => addField(fields, 'facility', FACILITIES[Number(text) >> 3] ?? Number(text) >> 3),
    gives: (_group, field) => field === 'facility',
    derived: true,
  },
  'audit-pairs': {
    add: (_name, text, fields) => addEncodedAuditValues(text, fields),
    gives: (_group, field) => mayBeEncodedByAudit(field),
    derived: true,
  },
  'flat-json': { add: addFlatJson, gives: () => true, derived: true },
  'structured-data': {
    add: (_name, text, fields) => addStructuredData(text, fields),
    gives: (_group, field) => field.includes('.'),
    derived: true,
  },
};
