import { describe, expect, test } from 'vitest';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { ISO_LINES, JSON_LINES, LOGFMT, PLAIN_TEXT } from '../../../shared/format/builtin/general.ts';
import { SYSLOG_3164 } from '../../../shared/format/builtin/syslog.ts';
import { parsePattern } from '../../../shared/format/parse/matcher/parse-pattern.ts';
import { entriesOf, readLines } from '../../support/sample-of.js';

const GENERAL = [SYSLOG_3164, JSON_LINES, LOGFMT, ISO_LINES, PLAIN_TEXT];
const read = (lines, overrides) => readLines(lines, { known: GENERAL, ...overrides });
const timesOf = ({ entries }) => entries.map((entry) => entry?.iso?.replace('.000Z', '').replace('Z', '') ?? null);
const two = (number) => String(number).padStart(2, '0');
const many = (count, write) => Array.from({ length: count }, (_, n) => write(n, two(n)));

// Each line, then its time, level, message and some of its fields.
// prettier-ignore
const LOGS = {
  'a number from 1970 among columns, with a second timestamp': [
    ['- 1773482400 2026.03.14 rack4 2026-03-14-02.00.00.125000 HW MEMORY INFO bit corrected', '2026-03-14T10:00:00', 'info', 'bit corrected'],
    ['FANS 1773482460 2026.03.14 rack7 2026-03-14-02.01.00.250000 HW COOLING FATAL error in fan 2', '2026-03-14T10:01:00', 'fatal', 'error in fan 2'],
    ['- 1773482520 2026.03.14 NULL 2026-03-14-02.02.00.500000 HW LINK WARNING slow', '2026-03-14T10:02:00', 'warn', 'slow'],
  ],
  'unpadded digits and a count of milliseconds': [
    ['20260314-23:59:8:606|Steps|4410|counted 12', '2026-03-14T23:59:08.606', null, 'counted 12', { field1: 'Steps', pid: 4410 }],
    ['20260315-0:0:0:5|Screen|4410|on at 1773532800000', '2026-03-15T00:00:00.005', null, 'on at 1773532800000'],
  ],
  'a count of milliseconds after a dot': [
    ['2026-03-14 10:00:00.5 a', '2026-03-14T10:00:00.005', null, 'a'],
    ['2026-03-14 10:00:00.120 b', '2026-03-14T10:00:00.120', null, 'b'],
  ],
  'a month and day with a dot': [
    ['[10.30 16:49:06] mail.exe - open', '2026-10-30T16:49:06', null, 'open', { app: 'mail.exe' }],
    ['[10.30 16:49:07] chat.exe - close, 0 bytes', '2026-10-30T16:49:07', null, 'close, 0 bytes'],
  ],
  "a file's name with a timestamp of its own": [
    ['api.log.2026-03-14_13:53:08 2026-03-14 00:00:01 2574 INFO a', '2026-03-14T00:00:01', 'info', 'a', { pid: 2574 }],
    ['api.log.2026-03-14_13:53:08 2026-03-14 00:00:02 2574 ERROR b', '2026-03-14T00:00:02', 'error', 'b'],
    ['api.log.2026-03-14_13:53:08 2026-03-14 00:00:03 2574 INFO c', '2026-03-14T00:00:03', 'info', 'c'],
  ],
  'a level before the timestamp, padded on the left': [
    [' INFO [main] 14.03.2026 10:00:00 Boot.java:12 - up', '2026-03-14T10:00:00', 'info', 'up', { thread: 'main', caller: 'Boot.java:12' }],
    ['ERROR [io 1] 14.03.2026 10:00:01 Disk.java:7 - full', '2026-03-14T10:00:01', 'error', 'full', { thread: 'io 1' }],
  ],
  'a level as one letter': [
    ['03-14 10:00:00.811  170  2395 D Window: shown', '2026-03-14T10:00:00.811', 'debug', 'Window: shown'],
    ['03-14 10:00:01.811 2227  2227 E Radio: lost', '2026-03-14T10:00:01.811', 'error', 'Radio: lost'],
  ],
  'a level that the general format misses': [
    ['2026-03-14 10:00:00,123:root:INFO:no error here', '2026-03-14T10:00:00.123', 'info', 'no error here'],
    ['2026-03-14 10:00:01,123:shop.db:ERROR:gone', '2026-03-14T10:00:01.123', 'error', 'gone'],
  ],
  'a level where syslog has its host': [
    ['Mar 14 10:00:00 INFO up', '2026-03-14T10:00:00', 'info', 'up'],
    ['Mar 14 10:00:01 WARN slow', '2026-03-14T10:00:01', 'warn', 'slow'],
  ],
  'levels in German': [
    ['1. März 2026 10:00:00 FEHLER kaputt', '2026-03-01T10:00:00', 'error', 'kaputt'],
    ['1. März 2026 10:00:01 INFO gut', '2026-03-01T10:00:01', 'info', 'gut'],
  ],
  'a date and a time under two keys': [
    ['> date=2026-03-14 time=10:00:00 dev="a" type="x" level="warning" port=22', '2026-03-14T10:00:00', 'warn', 'dev="a" type="x" level="warning" port=22', { port: 22 }],
  ],
  'a comma that ends the timestamp': [
    ['14/03/2026,10:00:00,404,/a', '2026-03-14T10:00:00', null, '404,/a'],
    ['14/03/2026,10:00:01,20,/b', '2026-03-14T10:00:01', null, '20,/b'],
  ],
  'half a day after an ISO date': [['2026-03-14 03:00:00 PM tea', '2026-03-14T15:00:00', null, 'tea']],
  'a year after a syslog timestamp': [['Mar 14 10:00:00 2019 link down', '2019-03-14T10:00:00', null, 'link down']],
  'a zone after a syslog timestamp': [['Mar 14 10:00:00 +0200 link down', '2026-03-14T08:00:00', null, 'link down']],
  'a zone by its full name': [['[14-Mar-2026 10:00:00 Asia/Tokyo] up', '2026-03-14T01:00:00', null, 'up']],
  'a zone in brackets': [['2026-03-14 10:00:00 (JST) up', '2026-03-14T01:00:00', null, 'up']],
  'the time before the date': [['10:00:00, 14/03/2026 up', '2026-03-14T10:00:00', null, 'up']],
  'words': [['March 1st, 2026 at 3:00:00 p.m. up', '2026-03-01T15:00:00', null, 'up']],
  'French': [['mardi 3 mars 2026 à 10h05 prêt', '2026-03-03T10:05:00', null, 'prêt']],
  'Chinese': [['2026年3月1日 下午 03:00:00 启动', '2026-03-01T15:00:00', null, '启动']],
  'a time of day alone': [['[10:00:00] [Main/WARN]: behind', '2026-07-01T10:00:00', 'warn', 'behind']],
  'a timestamp that ends the line': [
    ['backup began at 2026-03-14 10:00:00', '2026-03-14T10:00:00', null, 'backup began at 2026-03-14 10:00:00'],
    ['copy of /home began at 2026-03-14 10:00:01', '2026-03-14T10:00:01', null, 'copy of /home began at 2026-03-14 10:00:01'],
    ['copy of the disk began at 2026-03-14 10:00:02', '2026-03-14T10:00:02', null, 'copy of the disk began at 2026-03-14 10:00:02'],
    ['all done at 2026-03-14 10:00:03', '2026-03-14T10:00:03', null, 'all done at 2026-03-14 10:00:03'],
  ],
};

test.each(Object.entries(LOGS))('%s', (_, rows) => {
  const choice = read(rows.map(([line]) => line));
  expect(choice.format.name).toBe('inferred');
  expect(timesOf(choice)).toEqual(rows.map(([, time]) => time));
  expect(choice.entries).toMatchObject(rows.map(([, , level, message, fields = {}]) => ({ level, message, fields })));
  for (const source of choice.format.pattern) expect(() => parsePattern(source, UTF8)).not.toThrow();
});

describe('lines that the sample does not hold', () => {
  const readUnseen = (sample, ...lines) => ({ entries: entriesOf(read(sample).format, lines) });

  test('have their time though a column more stands before it', () => {
    const sample = many(30, (n) => `${7000 + n} node-${n} disk state ${1773482400 + ((n * 7919) % 1000)} 1 spun up`);
    const unseen = readUnseen(sample, '8001 pool node-3 disk state 1773482400 1 lost', 'see 1773482400 for more');
    expect(timesOf(unseen)).toEqual(['2026-03-14T10:00:00', null]);
  });

  test('have their level though it is longer, and their time though they have none', () => {
    const sample = many(30, (_, second) => `14.03.2026 10:00:${second} [INFO ] up`);
    const { entries } = readUnseen(sample, '14.03.2026 10:01:00 [ERROR] down', '14.03.2026 10:01:01 no ERROR here');
    expect(entries).toMatchObject([
      { level: 'error', message: 'down' },
      { level: null, message: 'no ERROR here' },
    ]);
  });

  test('start no entry for a number of another length', () => {
    const sample = many(30, (n) => `${1773482400 + n} up`);
    const unseen = readUnseen(sample, '1773482430 up', '123456789 rows', '9773482430 bytes');
    expect(timesOf(unseen)).toEqual(['2026-03-14T10:00:30', null, null]);
  });

  test('start no entry for a date in a trace', () => {
    const sample = many(30, (_, second) => `web1 2026-03-14 10:00:${second} INFO up`);
    const trace = [
      'Expires: 2026-03-14 10:00:31',
      'Caused by: late at 2026-03-14 10:00:31',
      '  web1 2026-03-14 10:00:31',
    ];
    expect(timesOf(readUnseen(sample, ...trace))).toEqual([null, null, null]);
  });
});

describe('what decides the format', () => {
  test('not a banner in a known one', () => {
    const banner = many(4, (n) => `2019-01-0${n + 1} 00:00:00 release ${n}`);
    const times = timesOf(read([...banner, ...many(50, (_, second) => `web1 14.03.2026 10:00:${second} up`)]));
    expect(times.slice(3, 5)).toEqual([null, '2026-03-14T10:00:00']);
  });

  test('not the rows of a dump, though they outnumber the entries', () => {
    const entry = (n, minute) => [
      `14.03.2026 10:${minute}:00 INFO rows follow`,
      ...many(5, (row) => `order${row} 2025-0${((n * 7 + row * 5) % 9) + 1}-11 08:00:00 paid`),
    ];
    const times = timesOf(read(many(12, entry).flat()));
    expect(times.filter(Boolean)).toEqual(many(12, (_, minute) => `2026-03-14T10:${minute}:00`));
  });

  test('two writers in one file both do', () => {
    const lines = many(40, (n, second) =>
      n % 3 ? `2026-03-14T10:00:${second}Z a` : `[14/Mar/2026 10:00:${second}] b`,
    );
    expect(timesOf(read(lines))).toEqual(many(40, (_, second) => `2026-03-14T10:00:${second}`));
  });

  test('a known format keeps a log that it reads well', () => {
    const lines = many(
      20,
      (n, second) => `2026-03-14 10:00:${second} ${['an error came', 'PM: suspend', 'up'][n % 3]}`,
    );
    expect(read(lines).format.name).toBe('iso');
    expect(read(many(20, (_, second) => `2026-03-14 10:00:${second} connection error on db`)).format.name).toBe('iso');
  });
});

test.each(
  Object.entries({
    prose: ['The meeting is on 2026-03-14 10:00:00 in the hall.', 'Bring a pen.'],
    addresses: many(20, (n, hex) => `10.0.${n}.1 00:11:22:33:44:${hex} v1.2.${n}`),
    releases: many(9, (n) => `1.${9 - n}.0 (202${n}-09-13)`),
    'an account number': many(30, (n) => `row${n} 111122223333 ok`),
    'a counter': many(30, (n) => `${1_000_000_001 + n} item`),
    'one long number': many(30, (n) => `account 1500000000 row ${n}`),
    'pairs of numbers': many(30, (n) => `${100_000 + ((n * 7919) % 800_000)} ${100_000 + ((n * 104_729) % 800_000)}`),
    'a date and a time that lie apart': many(20, (n, second) => `2026-03-14 host${n % 2} 10:00:${second} up`),
    'a month in an unknown language': many(20, (_, second) => `14 ožujka 2026 10:00:${second} up`),
    durations: many(30, (n) => `${two((n * 7) % 24)}:${two((n * 31) % 60)}:00 track ${n}`),
  }),
)('no time is made of %s', (_, lines) => expect(read(lines).format.name).toBe('plain'));

describe('a layout that the user gives', () => {
  test('is found wherever it stands, with the level', () => {
    const choice = read(['web1 WARN 02|01|2026 10.00 slow', 'web2 INFO 02|01|2026 10.01 fine'], {
      timeFormat: '%d|%m|%Y %H.%M',
    });
    expect(choice.entries[0]).toMatchObject({ iso: '2026-01-02T10:00:00.000Z', level: 'warn', message: 'slow' });
    expect(choice.warnings).toEqual([]);
  });

  test.each([['2026-03-14 10:00:00 up'], ['{"time":"14.03.2026 10:00:00"}']])('is not overruled in %s', (line) => {
    const choice = read([line], { timeFormat: '%d|%m|%Y %H.%M' });
    expect(timesOf(choice)).toEqual([null]);
    expect(choice.warnings).toMatchObject([
      { code: 'time-format-mismatch', message: expect.stringContaining('No sampled line fits %d|%m|%Y %H.%M') },
    ]);
  });
});

test.each([
  ['{"when":"14.03.2026 10:00:00","msg":"a"}', '2026-03-14T10:00:00'],
  ['{"time":"2026-03-14 03:00:00 PM","msg":"a"}', '2026-03-14T15:00:00'],
  ['{"time":"03\\/14\\/2026 15:00:00","msg":"a"}', '2026-03-14T15:00:00'],
  ['{"ts":202603141000,"msg":"a"}', '2026-03-14T10:00:00'],
  ['time="Mar 14, 2026 10:00:00" msg=a', '2026-03-14T10:00:00'],
  ['{"date":"2026-03-14","time":"15:00:00","msg":"a"}', '2026-03-14T15:00:00'],
])('the time value of %s', (line, time) => {
  const choice = read([line]);
  expect(timesOf(choice)).toEqual([time]);
  expect(choice.entries[0].message).toBe('a');
});
