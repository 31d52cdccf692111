// The slow query log of MySQL, MariaDB, Percona Server and TiDB. A record is comment lines with figures, then the query.
// Older servers and MariaDB write `# Time:` only when the second has changed, so `# User@Host:` may start a record too.
import type { FieldValue } from '../../../entry/entry.ts';
import { addField, valueOfText } from '../core/field-values.ts';
import type { RecordReader } from './record-reader.ts';

const TIME = '# Time: ';
const USER = '# User@Host: ';
const ZONED = /(?:Z|[+-]\d\d:?\d\d)\s*$/;
const SESSION = /^# User@Host: ([^[]*)\[([^\]]*)\] @ +([^\s[]*) *\[([^\]]*)\]/;
const FIGURES = /^# +[A-Z]\w*: /;
const FIGURE = /(\w+): (.*?)(?=\s+\w+:(?: |$)|\s*$)/g;
const USE = /^use `?([^\s`;]+)`?;$/;
const SET_TIMESTAMP = /^SET (?:\w+=\d+, ?)*timestamp=([\d.]+);$/;

function addFigures(line: string, fields: Map<string, FieldValue>): void {
  for (const [, name, text = ''] of line.matchAll(FIGURE)) {
    const value = text.trim();
    if (value !== '') addField(fields, name!, /^\d+\.\d+$/.test(value) ? Number(value) : valueOfText(value));
  }
}

function addSession(line: string, fields: Map<string, FieldValue>): void {
  const [whole = USER, account, user, host, client] = SESSION.exec(line) ?? [];
  for (const [name, value] of Object.entries({ user: user || account, host, client }))
    if (value) fields.set(name, value);
  addFigures(line.slice(whole.length), fields);
}

export const SLOW_QUERY: RecordReader = {
  firstCharacters: '#',

  startsRecord(line, neighbour) {
    if (line.startsWith(TIME)) return /^# Time: \d/.test(line);
    if (!line.startsWith(USER)) return false;
    // `# administrator command: Quit;` stands for a query, and ends its record.
    const above = neighbour('above');
    return !above.startsWith('# ') || above.endsWith(';');
  },

  /** `# Time:` has the finest resolution. Where it has no zone or is left out, the Unix time is taken. */
  timestampOf(record) {
    let written: string | undefined;
    for (const line of record) {
      if (line.startsWith(TIME)) written = line.slice(TIME.length);
      if (written !== undefined && ZONED.test(written)) break;
      if (!line.startsWith('#') && !USE.test(line)) return SET_TIMESTAMP.exec(line)?.[1] ?? written;
    }
    return written;
  },

  readBody(record, fields) {
    const comments: string[] = [];
    let at = 0;
    for (; record[at]?.startsWith('#') && !record[at]!.startsWith('# administrator command'); at++) {
      const line = record[at]!;
      if (line.startsWith(USER)) addSession(line, fields);
      else if (FIGURES.test(line) && !line.startsWith(TIME)) addFigures(line, fields);
      else if (line.trim() !== '#' && !line.startsWith(TIME)) comments.push(line);
    }
    const database = at + 1 < record.length ? USE.exec(record[at]!)?.[1] : undefined;
    if (database !== undefined) fields.set('database', database);
    if (database !== undefined) at++;
    const timestamp = SET_TIMESTAMP.exec(record[at] ?? '')?.[1];
    if (timestamp !== undefined) fields.set('timestamp', Number(timestamp));
    if (timestamp !== undefined) at++;
    // A query plan is among the comments. It follows the query, which is what a row should show.
    return [record.slice(at).join('\n').trim(), ...comments].join('\n');
  },
};
