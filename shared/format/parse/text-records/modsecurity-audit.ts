// ModSecurity's serial audit log. A transaction is made of lettered parts: A has its time and addresses, B the request's
// headers, F the response's, and H the rules that matched.
import { NO_LEVEL, codeOfLevel } from '../../../entry/level.ts';
import { valueOfText } from '../core/field-values.ts';
import type { RecordReader } from './record-reader.ts';

const BOUNDARY = /^-{2,3}\w+-{1,3}([A-Z])--\s*$/;
const CONNECTION = /^\[([^\]]+)\] (\S+) (\S+) (\d+) (\S+) (\d+)/;
const REQUEST = /^([A-Z]+) (\S+)(?: (\S+))?/;
const STATUS = /^HTTP\/[\d.]+ (\d{3})/;

const partOf = (line: string): string | undefined => BOUNDARY.exec(line)?.[1];

function linesOfPart(record: string[], letter: string): string[] {
  const start = record.findIndex((line) => partOf(line) === letter);
  const end = record.findIndex((line, index) => index > start && partOf(line) !== undefined);
  return start < 0 ? [] : record.slice(start + 1, end < 0 ? undefined : end);
}

export const MODSECURITY_AUDIT: RecordReader = {
  firstCharacters: '-',

  startsRecord: (line) => partOf(line) === 'A',

  /** Version 2 doubles the sign of a negative offset. */
  timestampOf: ([, second = '']) => /^\[([^\]]+)\]/.exec(second)?.[1]!.replace(' --', ' -'),

  levelOf(record) {
    let above = '';
    for (const line of record) {
      const status = partOf(above) === 'F' ? Number(STATUS.exec(line)?.[1]) : NaN;
      if (status > 0) return codeOfLevel(status >= 500 ? 'error' : status >= 400 ? 'warn' : 'info');
      above = line;
    }
    return NO_LEVEL;
  },

  readBody(record, fields) {
    const [request = '', ...headers] = linesOfPart(record, 'B');
    const header = (name: string): string | undefined =>
      headers.find((line) => line.toLowerCase().startsWith(`${name}: `))?.slice(name.length + 2);
    const [, , id, client, clientPort, server, serverPort] = CONNECTION.exec(record[1] ?? '') ?? [];
    const [, method, path, protocol] = REQUEST.exec(request) ?? [];
    const matched = linesOfPart(record, 'H').join('\n');
    const texts = {
      request_id: id,
      client,
      server,
      method,
      path,
      protocol,
      host: header('host'),
      referer: header('referer'),
      agent: header('user-agent'),
      rule: /\[msg "(.+?)"\]/.exec(matched)?.[1],
    };
    const numbers = {
      client_port: clientPort,
      server_port: serverPort,
      status: STATUS.exec(linesOfPart(record, 'F')[0] ?? '')?.[1],
      rule_id: /\[id "(\d+)"\]/.exec(matched)?.[1],
    };
    for (const [name, text] of Object.entries(texts)) if (text) fields.set(name, text);
    for (const [name, text] of Object.entries(numbers)) if (text) fields.set(name, valueOfText(text));
    return record.slice(request === '' ? 1 : record.indexOf(request)).join('\n');
  },
};
