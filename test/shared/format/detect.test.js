import { expect, test } from 'vitest';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { linesOfText } from '../../../shared/format/user/check-samples.ts';
import { detectFormat } from '../../../shared/format/detect/lines/detect-format.ts';
import { checkSamples } from '../../support/check-samples.js';
import { commandLine } from '../../support/command.js';
import { lines } from '../../support/scratch.js';

const detect = (rows, formats = BUILT_IN_FORMATS) => detectFormat(linesOfText(rows.join('\n'), UTF8), formats, UTF8);
const times = (count, line) => Array(count).fill(line);
const formatNamed = (name) => BUILT_IN_FORMATS.find((format) => format.name === name);

const TIMESTAMPED = '2026-03-01 10:00:00.250 INFO [main] shop - saved';

test.each(BUILT_IN_FORMATS.filter(({ evidence }) => evidence))('one line of $name does not take a log', (format) => {
  const odd = format.samples[0].text.split('\n')[0];
  expect(detect([odd, ...times(20, TIMESTAMPED)]).name).toBe('iso');
  expect(detect([odd, ...times(20, '{"time":"2026-03-01T10:00:00Z","msg":"a"}')]).name).toBe('json');
});

test.each([
  ['a level where syslog has a host', '2026-03-01T10:00:00+01:00 ERROR shop: failed', 'iso'],
  ['a day-first timestamp that looks like Spark', '13/03/26 10:00:00 INFO Cart: saved', 'plain'],
  ['a timestamp like that of dmesg -T', '[Sun Mar  1 10:00:00 2026] backup started', 'plain'],
  ['a twelve-hour clock that looks like Go', '2026/03/01 10:00:00 PM saved', 'iso'],
  ['an epoch that looks like an uptime', '[1772359200.250000] saved', 'plain'],
  ['a timestamp where Log4r has a logger', 'ERROR 2026-03-01T10:00:00: failed', 'plain'],
  ["a timestamp after Python's default", 'INFO:root:2026-03-01 10:00:00 saved', 'plain'],
  ['keys of a dialect, but nested', '{"time":"2026-03-01T10:00:00Z","level":30,"up":{"pid":1,"hostname":"h"}}', 'json'],
])('no named format takes %s', (_, line, name) => {
  expect(detect(times(5, line)).name).toBe(name);
});

test('timestamps are not given up for a format that has none', () => {
  expect(detect([...times(7, 'INFO:root:saved'), ...times(3, TIMESTAMPED)]).name).toBe('iso');
  expect(detect([TIMESTAMPED, ...times(100, '[    3.000125] ata2: reset')]).name).toBe('dmesg');
});

test('a key that few records have still gives their times', () => {
  const format = detect([...times(100, '{"msg":"a"}'), ...times(5, '{"ts":1772359200}'), ...times(95, '{"msg":"a"}')]);
  expect(format.keys.time[0]).toBe('ts');
});

test('a format whose evidence is missing is never compiled', () => {
  const broken = { ...formatNamed('glog'), pattern: ['('] };
  expect(detect([TIMESTAMPED], [broken, ...BUILT_IN_FORMATS]).name).toBe('iso');
  expect(() => detect([broken.samples[0].text], [broken])).toThrow(SyntaxError);
});

test.each([
  ['cisco', '<187>7: *Mar  1 10:00:00.250: no tag here', { level: 'error', message: 'no tag here' }],
  ['haproxy', '<129>Mar  1 10:00:00 lb1 haproxy[6]: Server cart/app2 is DOWN', { level: 'fatal', app: 'haproxy' }],
  ['syslog-3339', '2026-03-01T10:00:00+00:00 ERROR cut short', { level: 'error', host: null }],
  ['glog', 'W0301 10:00:00.250000 cut short', { level: 'warn', message: 'cut short' }],
  ['redis', '1:signal-handler (1772359200) Received SIGTERM', { time: '2026-03-01T10:00:00Z' }],
  ['tomcat', '2026-03-01 10:00:00,250 WARN from the application', { level: 'warn' }],
  ['ruby', 'A, [2026-03-01T10:00:00.250000 #7]   ANY -- : odd', { level: null, message: 'odd' }],
  ['pino', '{"timestamp":"2026-03-01T10:00:00Z","severity":"error","message":"a"}', { level: 'error', message: 'a' }],
])('%s reads an unusual line with its time', (name, text, expected) => {
  expect(checkSamples({ ...formatNamed(name), samples: [{ text, expect: expected }] }, UTF8)).toEqual([]);
});

test('a pattern with no byte form may use a name in two alternatives', () => {
  const samples = [
    { text: 'é 7', expect: { id: 7 } },
    { text: 'no 8', expect: { id: 8 } },
  ];
  const pattern = [String.raw`^(?:[éè] (?<id>\d)|no (?<id>\d))`];
  expect(checkSamples({ name: 'twice', title: 'Twice', syntax: 'pattern', pattern, samples }, UTF8)).toEqual([]);
});

test('a filter finds renamed keys by both names, a usual level, and a filled template', () => {
  const kerf = commandLine();
  kerf.file(
    'a.log',
    lines(
      '{"@t":"2026-03-01T10:00:00Z","@mt":"Hello {User}","User":"mira","SourceContext":"Shop.Door"}',
      '{"@t":"2026-03-01T10:00:01Z","@mt":"Bye","@l":"Warning"}',
    ),
  );
  for (const query of [
    'logger=Shop.Door',
    'SourceContext=Shop.Door',
    'logger:*',
    'level=info',
    'message:"Hello mira"',
  ]) {
    expect(
      kerf.entries('a.log', '-q', query).map(({ message }) => message),
      query,
    ).toEqual(['Hello mira']);
  }
});

test('a zone that the format or its lines fix is not moved by --tz', () => {
  const kerf = commandLine();
  kerf.file('php.log', lines('[01-Mar-2026 05:00:00 America/New_York] PHP Warning:  late'));
  kerf.file('nlb.log', lines(formatNamed('aws-nlb').samples[0].text));
  for (const name of ['php.log', 'nlb.log'])
    expect(kerf.entries(name, '--tz', 'Asia/Tokyo')[0].time).toBe('2026-03-01T10:00:00.000Z');
});

test("Log4r's padded levels start entries", () => {
  const kerf = commandLine();
  kerf.file('a.log', lines(' INFO box: up', 'DEBUG ssh: ready', ' WARN box: slow', '\tbox.rb:4:in `up`'));
  expect(kerf.entries('a.log').map(({ level }) => level)).toEqual(['info', 'debug', 'warn']);
});
