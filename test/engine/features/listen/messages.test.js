// From bytes on the wire to the entry that the store gives back.
import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UTF8 } from '../../../../electron/engine/io/bytes/codecs.ts';
import { Framer } from '../../../../electron/engine/features/listen/framer.ts';
import { TimestampResolver } from '../../../../electron/engine/features/listen/message-timestamps.ts';
import { MessageReader } from '../../../../electron/engine/features/listen/read-message.ts';
import { repairSuffix, storeLine } from '../../../../electron/engine/features/listen/store-line.ts';
import { Parser } from '../../../../shared/format/parse/parser.ts';
import { WALL_CLOCK } from '../../../../shared/format/definition/parse-settings.ts';
import { STORE_FORMAT } from '../../../../shared/format/builtin/syslog-store.ts';
import { toIso } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';

const NOW = '2026-03-01T10:00:05.000Z';
const TEN = '2026-03-01T10:00:00.000Z';
const parser = new Parser(STORE_FORMAT, WALL_CLOCK, UTF8);
const bytesOf = (text) => Buffer.from(text).toString('latin1');

function stored(bytes, { zone = 'UTC', now = NOW } = {}) {
  const message = new MessageReader(new TimestampResolver(zoneNamed(zone))).read(bytes, Date.parse(now) * 1000);
  return Buffer.from(storeLine(message, now, '192.0.2.7 udp', false), 'latin1');
}

function entriesOf(bytes) {
  const starts = [];
  for (let start = 0; start < bytes.length; start = bytes.indexOf(10, start) + 1)
    if (parser.startsEntry(bytes, start, bytes.indexOf(10, start), start, true) || start === 0) starts.push(start);
  return starts.map((start, index) => {
    const place = { start, lineEnd: bytes.indexOf(10, start), end: starts[index + 1] ?? bytes.length, offset: start };
    const { time, level, message, fields } = parser.parse({ bytes, ...place, coloured: true });
    return { time: time && toIso(time), level, message, ...Object.fromEntries(fields) };
  });
}

const read = (bytes, options) => entriesOf(stored(bytes, options))[0];

describe('reading a message', () => {
  const untimed = { time: NOW, receipt: 'untimed' };
  // prettier-ignore
  test.each([
    [bytesOf('<165>1 2026-03-01T11:00:00+01:00 db2 shop 7 RUN [a@1 b="x\\"\\]"][c@2] \ufeffgröße'), { level: 'notice', facility: 'local4', host: 'db2', app: 'shop', pid: 7, msgid: 'RUN', 'a@1.b': 'x"]', message: 'größe' }],
    ['<14>1 - - - - - -', { ...untimed, message: '' }],
    ['<14> 1 2026-03-01T11:00:00+0100 h a - - no data', { host: 'h', app: 'a', message: 'no data' }],
    ['<14>1 2026-03-01T10:00:00Z h a - - [broken x=1', { host: 'h', app: 'a', message: '[broken x=1', x: 1 }],
    ['<14>1 2026-02-30T10:00:00Z h a - - - m', { ...untimed, message: '1 2026-02-30T10:00:00Z h a - - - m' }],
    ['<14>Mar  1 10:00:00 gate1 sshd[44]: closed', { host: 'gate1', app: 'sshd', pid: 44, message: 'closed' }],
    ['<14>Mar  1 10:00:00 sudo: no host', { app: 'sudo', message: 'no host' }],
    ['<14>Mar  1 10:00:00 cron[5] no colon', { app: 'cron', pid: 5, message: 'no colon' }],
    ['<14> Mar 01 2026 10:00:00 fw1 no tag', { host: 'fw1', message: 'no tag' }],
    ['<14>Mar  1 10:00:00 2001:db8::1 a: m', { host: '2001:db8::1', app: 'a', message: 'm' }],
    ['<14>Mar  1 10:00:00 ::1 a: m', { host: '::1', app: 'a', message: 'm' }],
    ['<14>Mar  1 10:00:00 ::ffff:192.0.2.1 a: m', { host: '::ffff:192.0.2.1', app: 'a', message: 'm' }],
    ['<14>Mar  1 10:00:00 2001:db8:: a: m', { host: '2001:db8::', app: 'a', message: 'm' }],
    ['<14>2026-03-01T10:00:00Z gate1 a: m', { host: 'gate1', app: 'a', message: 'm' }],
    ['Mar  1 10:00:00 gate1 a: no priority', { level: null, facility: undefined, host: 'gate1', app: 'a', message: 'no priority' }],
    ['<14>app[3]: no timestamp', { ...untimed, app: 'app', pid: 3, message: 'no timestamp' }],
    ['<14>see http://a/b', { ...untimed, message: 'see http://a/b' }],
    ['Note: just text', { ...untimed, level: null, facility: undefined, message: 'Note: just text' }],
    ['<999>a: m', { ...untimed, level: null, facility: undefined, message: '<999>a: m' }],
    ['<14>212: edge1: Mar  1 11:00:00.000 CET: %LINK-3-UPDOWN: down', { host: 'edge1', app: 'LINK', msgid: 'LINK-3-UPDOWN', 'cisco.sequence': 212, message: 'down' }],
    ['<14>7: *Jan  3 04:12:09.031: %SYS-5-CONFIG_I: set', { ...untimed, app: 'SYS', msgid: 'SYS-5-CONFIG_I', 'cisco.sequence': 7, 'cisco.time': '*Jan  3 04:12:09.031', message: 'set' }],
    ['<14>: 2026 Mar  1 10:00:00 UTC: %ETHPORT-5-IF_UP: up', { app: 'ETHPORT', msgid: 'ETHPORT-5-IF_UP', message: 'up' }],
    ['<14>Mar 01 2026 10:00:00 fw1 : %ASA-4-106023: Deny', { host: 'fw1', app: 'ASA', msgid: 'ASA-4-106023', message: 'Deny' }],
    ['<14>%ASA-6-302013: Built', { ...untimed, app: 'ASA', msgid: 'ASA-6-302013', message: 'Built' }],
  ])('%j', (bytes, expected) => {
    const usual = { time: TEN, level: 'info', facility: 'user', sender: '192.0.2.7', transport: 'udp', received: NOW };
    expect(read(bytes)).toEqual({ ...usual, ...expected });
  });

  test.each([
    ['Dec 31 23:59:59', 'UTC', '2027-01-01T00:00:01.000Z', '2026-12-31T23:59:59.000Z'],
    ['Jan  1 00:00:01', 'UTC', '2026-12-31T23:59:59.000Z', '2027-01-01T00:00:01.000Z'],
    ['Mar  1 11:00:00', 'Europe/Berlin', NOW, TEN],
    ['Oct 25 02:30:00', 'Europe/Berlin', '2026-10-25T00:30:01.000Z', '2026-10-25T00:30:00.000Z'],
    ['Oct 25 02:30:00', 'Europe/Berlin', '2026-10-25T01:30:01.000Z', '2026-10-25T01:30:00.000Z'],
  ])('%s in %s, received at %s', (timestamp, zone, now, time) => {
    expect(read(`<14>${timestamp} h a: m`, { zone, now }).time).toBe(time);
  });

  test.each(['1970-01-01T00:00:00+14:00', '2199-12-31T23:59:59.999999999-14:45', '2026-03-01T10:00:00+05:53'])(
    'the far-fetched %s is kept',
    (timestamp) =>
      expect(Math.abs(Date.parse(read(`<14>1 ${timestamp} h a - - - m`).time) - Date.parse(timestamp))).toBeLessThan(2),
  );

  test.each([
    ['1969-12-31T19:00:05-05:00', '1970-01-01T00:00:05.000Z'],
    ['1900-01-01T00:00:05.25Z', '1900-01-01T00:00:05.250Z'],
    ['2026-03-01T10:00:00+23:59', '2026-02-28T10:01:00.000Z'],
    ['2026-03-01t09:00:00z', '2026-03-01T09:00:00.000Z'],
    ['2026-03-01T09:00:00.999999999999Z', '2026-03-01T09:00:00.999999Z'],
    ['2016-12-31T15:59:60-08:00', '2017-01-01T00:00:00.000Z'],
  ])('RFC 3339 allows %s', (timestamp, time) => {
    for (const bytes of [`<14>1 ${timestamp} h a - - - m`, `<14>${timestamp} h a: m`])
      expect(read(bytes)).toMatchObject({ time, host: 'h', app: 'a', message: 'm' });
  });

  test('the year of a clock that was never set is no host', () => {
    expect(read('<14>Dec 31 19:00:05 1969 h a: m')).toMatchObject({ time: '1969-12-31T19:00:05.000Z', host: 'h' });
  });

  test.each(['[a]', '[a b="\\\\"]', '[a b="', '\xc3\xa9', '\x1b[1', '1: ', ' '])(
    '%j a hundred thousand times is one entry',
    (piece) => {
      for (const header of ['<14>', '<14>1 - h a - - '])
        expect(entriesOf(stored(header + piece.repeat(100_000)))).toMatchObject([{ time: NOW, sender: '192.0.2.7' }]);
    },
  );

  test('a message cannot set the fields of its receipt', () => {
    expect(read('<14>a: sender=10.0.0.1 received=never')).toMatchObject({ sender: '192.0.2.7', received: NOW });
  });
});

describe('the store', () => {
  const PIECES = ['<14>', '1 ', '- ', ' ', '\n', '\r', '\t', '\0', '\x1b[0m', '\x1b]', '[a b="', '"]', '\\', 'x41', 'é', '\xc3\xa9', '\xef\xbb\xbf', 'Mar  1 10:00:00 ', '2026-03-01T10:00:00+14:59 ', `${TEN} kerf1 <0> `, `...kerf1-mended@${TEN}`]; // prettier-ignore
  const wire = fc.string({ unit: fc.oneof(fc.constantFrom(...PIECES), fc.constantFrom(...PIECES), fc.nat(255).map(String.fromCharCode)), maxLength: 24, size: 'max' }); // prettier-ignore
  const headers = fc.constantFrom('', '<14>', '<14>1 - h a - - ', '<14>1 - h a - - [a b="', '<14>1 ');

  test('any message is one entry of valid UTF-8, with a time and its true sender', () => {
    const property = fc.property(headers, wire, (header, bytes) => {
      const line = stored(header + bytes);
      expect(isUtf8(line)).toBe(true);
      expect(entriesOf(line)).toMatchObject([{ time: expect.any(String), sender: '192.0.2.7', received: NOW }]);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test('every byte of a text can be had back', () => {
    const property = fc.property(wire, (bytes) => {
      const [, receipt, text] = / (\S*untimed\S*) - (.*)\n$/s.exec(
        stored(`<14>1 - - - - - - .${bytes}`).toString('latin1'),
      );
      const unescaped = text.replace(/\\x([\dA-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
      expect((receipt.includes('escaped') ? unescaped : text).replaceAll('\n\t', '\n')).toBe(`.${bytes}`);
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });

  test('line breaks and indents read back as they were, and invalid bytes as escapes', () => {
    expect(read('<14>a: one\n\tat two\r\n\nthree').message).toBe('one\n\tat two\n\nthree');
    expect(read('<14>a: caf\xe9 \x07')).toMatchObject({ message: 'caf\\xE9 \\x07', receipt: 'untimed,escaped' });
  });

  test('an entry cut at any byte is repaired, and harms neither neighbour', () => {
    const [before, after] = [stored('<14>a: before'), stored('<14>a: after')];
    const line = stored(bytesOf('<11>1 2026-03-01T10:00:00Z h a - - [x@1 y="z"] größe €😀\nmore'));
    for (let length = 1; length < line.length; length++) {
      const cut = Buffer.concat([before, line.subarray(0, length)]);
      const whole = Buffer.concat([cut, repairSuffix(cut.subarray(-4), new Date(NOW)), after]);
      const mended = cut.at(-1) === 10 ? expect.any(String) : expect.stringContaining('kerf1-mended');
      expect(isUtf8(whole)).toBe(true);
      expect(entriesOf(whole), `${whole}`).toMatchObject([
        { message: 'before' },
        { message: mended, time: expect.stringMatching(/^2026-03-01T10:00:0/) },
        { message: 'after' },
      ]);
    }
  });
});

describe('framing', () => {
  function framed(pieces, isOrderly = true) {
    const messages = [];
    const framer = new Framer(12, (message, isCut) => messages.push(isCut ? `${message}…` : message));
    for (const piece of pieces) framer.push(piece);
    framer.end(isOrderly);
    return messages;
  }

  test.each([
    ['<1>a\n<1>b\0<1>c', ['<1>a', '<1>b', '<1>c']],
    ['6 <1>a\nb4 <1>c\n4 <1>d', ['<1>a\nb', '<1>c', '<1>d']],
    ['5 apples\n4 <b>\n', ['5 apples', '4 <b>']],
    ['<1>a\n4 <1>b6 <1>c\nd<1>e\n', ['<1>a', '<1>b', '<1>c\nd', '<1>e']],
    ['<1>456789012\n<1>4567890123456\n<1>b\n', ['<1>456789012', '<1>456789012…', '<1>b']],
    ['15 <1>4567890123454 <1>b', ['<1>456789012…', '<1>b']],
    ['4 <1>alost count\n4 <1>b', ['<1>a', 'lost count', '<1>b']],
    ['99999999999 <14>', ['<14>…']],
  ])('%j, however it is split', (stream, messages) => {
    expect(framed([...stream])).toEqual(messages);
    for (let cut = 0; cut < stream.length; cut++)
      expect(framed([stream.slice(0, cut), stream.slice(cut)])).toEqual(messages);
  });

  test('a line whose connection broke is marked as cut', () => {
    expect(framed(['<1>a'], false)).toEqual(['<1>a…']);
  });
});
