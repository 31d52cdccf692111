// Oracle Database's audit files (.aud). A record is a line with its time, then values such as `ACTION :[7] 'CONNECT'`.
import { addField, valueOfText } from '../core/field-values.ts';
import type { RecordReader } from './record-reader.ts';

const TIMESTAMP = /^[A-Z][a-z]{2} [A-Z][a-z]{2} +\d\d? \d\d:\d\d:\d\d \d{4}(?: [+-]\d\d:\d\d)?\s*$/;
const FIRST_KEY = /^(?:LENGTH|ACTION|SESSIONID) ?:/;
const KEY = String.raw`[A-Z][A-Z$_]*(?: [A-Z]+)? ?: ?(?:\[\d+\] )?`;
/** Quotes in a statement are not escaped, so a value ends only at a quote before the next key or the record's end. */
const PAIR = new RegExp(String.raw`(?<=^|\s)(${KEY})(['"])([^]*?)\2(?=\s+${KEY}['"]|\n${KEY}|\s*$|\n\n)`, 'gy');

/** Version 10 leaves most values unquoted. */
const PLAIN_PAIR = new RegExp(String.raw`(${KEY})()(?![ '"[])(.*)$`, 'my');

export const ORACLE_AUDIT: RecordReader = {
  firstCharacters: 'MTWFS',

  startsRecord: (line, neighbour) => TIMESTAMP.test(line) && FIRST_KEY.test(neighbour('below')),

  timestampOf: ([first]) => first,

  readBody(record, fields) {
    const text = record.slice(1).join('\n');
    let end = 0;
    for (;;) {
      PAIR.lastIndex = PLAIN_PAIR.lastIndex = end;
      const [whole, key = '', , value = ''] = PAIR.exec(text) ?? PLAIN_PAIR.exec(text) ?? [];
      if (whole === undefined) break;
      end += whole.length;
      while (/\s/.test(text[end] ?? '')) end++;
      const name = key.slice(0, key.indexOf(':')).trim().replace(' ', '_');
      if (value !== '') addField(fields, name, valueOfText(value));
    }
    // The standard audit trail gives the action as a number, which alone says little.
    const action = fields.get('ACTION');
    return typeof action === 'string' ? `${action}\n${text.slice(end)}` : text.replace(/^LENGTH ?:.*\n/, '');
  },
};
