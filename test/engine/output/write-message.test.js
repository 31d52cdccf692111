import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { messageWriter } from '../../../electron/engine/output/destinations/syslog/write-message.ts';
import { readSyslogAddress, readListenAddress } from '../../../shared/syslog/address.ts';

const TEN = Date.UTC(2026, 2, 1, 10) * 1000;
const entry = (fields = {}, rest = {}) => ({
  time: TEN,
  level: 'error',
  message: 'boom',
  fields: new Map(Object.entries(fields)),
  ...rest,
});

test('the header comes from the entry, and other fields are structured data', () => {
  const fields = { host: 'db 2', app: 'shop', pid: 7, facility: 'local3', 'req@1.id': 9, 'a b=': 'x"]\\' };
  expect(messageWriter()(entry(fields, { time: TEN + 125 }), 'a.log')).toBe(
    '<155>1 2026-03-01T10:00:00.000125Z db_2 shop 7 - [req@1 id="9"][fields@32473 a_b_="x\\"\\]\\\\"] boom',
  );
});

test('a registered element gets only its registered parameters, and no element loses its number', () => {
  const fields = { 'meta.sequenceId': 4, 'meta.user': 'ann', 'origin.ip': '::1', [`${'a'.repeat(32)}@1.b`]: 1 };
  expect(messageWriter()(entry(fields), 'a.log')).toContain(
    ` [meta sequenceId="4"][fields@32473 meta.user="ann" ${'a'.repeat(32)}="1"][origin ip="::1"] `,
  );
});

test('an entry with nothing of its own invents no time, and UTF-8 is marked', () => {
  expect(messageWriter()(entry({}, { time: null, level: null, message: 'größe' }), 'a.log')).toBe(
    `<13>1 - ${hostname()} a.log - - - \ufeffgröße`,
  );
});

test('overrides win, and RFC 3164 is in local time', () => {
  const write = messageWriter({ rfc: '3164', host: 'h', app: 'a:b', facility: 'mail', severity: 'alert' });
  const time = new Date(2026, 2, 1, 9, 5, 7).getTime() * 1000;
  expect(write(entry({ host: 'own', pid: 7 }, { time }), 'a.log')).toBe('<17>Mar  1 09:05:07 h a_b[7]: boom');
});

test('RFC 3164 carries the fields that the message does not spell out', () => {
  const write = messageWriter({ rfc: '3164', host: 'h' });
  const failed = entry({ app: 'shop', id: 7, status: 502, agent: 'a "b"' }, { message: 'lost id=7\n  at a' });
  expect(write(failed, 'a.log')).toMatch(/ h shop: lost id=7 status=502 agent="a \\"b\\""\n {2}at a$/);
});

test('wrong names and addresses are refused with the way out', () => {
  expect(() => messageWriter({ facility: 'local9' })).toThrow(/Choose one of kern, user/);
  expect(() => messageWriter({ sdId: 'my fields' })).toThrow(/Write it like/);
  for (const url of ['http://a:1', 'tcp://a:0', 'tcp://a:70000', 'a:1', 'tcp://a/b'])
    expect(() => readSyslogAddress(url)).toThrow(/udp:\/\/, tcp:\/\/ or tls:\/\//);
  expect(() => readListenAddress(':514')).toThrow(/Give a port/);
});

test('an address is loopback unless it names a host', () => {
  expect(readListenAddress('5514')).toEqual({ host: '127.0.0.1', port: 5514 });
  expect(readListenAddress('[::]:1')).toEqual({ host: '::', port: 1 });
  expect(readSyslogAddress('TLS://[::1]').url).toBe('tls://[::1]:6514');
});
