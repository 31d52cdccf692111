// The changes to a directory, in LDIF. OpenLDAP's auditlog overlay opens a record with a comment that holds a Unix time,
// and 389 Directory Server with a `time:` line.
import { addField, valueOfText } from '../core/field-values.ts';
import type { RecordReader } from './record-reader.ts';

const COMMENT = /^# (?:add|modify|modrdn|delete) (\d{10})(?: |$)/;
const TIME_LINE = /^time: (\d{14}\S*)\s*$/;
/** The other lines are the change itself, whose attributes may have any name. */
const FIELD = /^(dn|changetype|result|modifiersName|creatorsName): (.*)$/i;

export const LDAP_AUDIT: RecordReader = {
  firstCharacters: '#t',

  startsRecord: (line, neighbour) =>
    COMMENT.test(line) || (TIME_LINE.test(line) && neighbour('below').startsWith('dn:')),

  timestampOf: ([first = '']) => (COMMENT.exec(first) ?? TIME_LINE.exec(first))?.[1],

  readBody(record, fields) {
    // LDIF folds a long line by beginning the rest with a space.
    const lines = record.join('\n').replaceAll('\n ', '').split('\n');
    for (const line of lines) {
      const [, name, value] = FIELD.exec(line) ?? [];
      if (name !== undefined) addField(fields, name, valueOfText(value!));
    }
    return [`${fields.get('changetype') ?? ''} ${fields.get('dn') ?? ''}`.trim(), ...lines].join('\n');
  },
};
