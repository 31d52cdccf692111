import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { commandLine, parseLines } from '../support/command.js';
import { readEntries } from '../support/read-entries.js';
import { scratch } from '../support/scratch.js';

async function read(...lines) {
  const input = lines.map((line) => `${line}\n`).join('');
  const entries = await readEntries(scratch().file('a.log', input), { tz: 'UTC' });
  return entries.flatMap(({ time, message }) => (time ? `${time.slice(5, 19)} ${message}` : []));
}

test.for(['-1000 credits', '+0200 units', 'EST feed is down'])('the message "%s" names no zone', async (message) => {
  expect(await read('2025-06-01 10:00:00 a', `2025-06-01 10:00:01 ${message}`, '2025-06-01 10:00:02 b')).toEqual([
    '06-01T10:00:00 a',
    `06-01T10:00:01 ${message}`,
    '06-01T10:00:02 b',
  ]);
});

test.for([
  ['EST feed is down', '10:00:01', 'EST feed is down'],
  ['WET floor', '10:00:01', 'WET floor'],
  ['UTC+2 was asked for', '10:00:01', 'UTC+2 was asked for'],
  ['-1000 credits', '10:00:01', '-1000 credits'],
  ['+05 retries', '10:00:01', '+05 retries'],
  ['+0200 far', '08:00:01', 'far'],
  ['-10:00 far', '20:00:01', 'far'],
])('"%s" after a timestamp outside the sample is at %s', async ([text, time, message]) => {
  const usual = (count) => Array(count).fill('2025-06-01 10:00:00 all is well');
  const entries = await read(...usual(700), `2025-06-01 10:00:01 ${text}`, ...usual(9000));
  expect(entries[700]).toBe(`06-01T${time} ${message}`);
});

test('a zone inside the brackets of a timestamp counts outside the sample too', async () => {
  const usual = (count) => Array(count).fill('[2025-06-01 10:00:00] all is well');
  expect((await read(...usual(700), '[2025-06-01 05:00:01 EST] far', ...usual(9000)))[700]).toBe('06-01T10:00:01 far');
});

test('a word after an offset is its name only if it means that offset', async () => {
  expect(await read('2025-06-01 12:00:00 +0200 CEST a', '2025-06-01 12:00:01 +0200 EST feed is down')).toEqual([
    '06-01T10:00:00 a',
    '06-01T10:00:01 EST feed is down',
  ]);
});

test('a line from another zone keeps it', async () => {
  const lines = ['2025-06-01 10:00:00 a', '2025-06-01 12:00:01 +0200 far', '2025-06-01 10:00:02 b'];
  expect((await read(...lines))[1]).toBe('06-01T10:00:01 far');
});

test('the layout of a time column is inferred', async () => {
  expect(await read('time;message', '13.06.25 10.00.00;a', '14.06.25 10.00.01;b')).toEqual([
    '06-13T10:00:00 a',
    '06-14T10:00:01 b',
  ]);
});

function daysOfSet(files, ...flags) {
  const kerf = commandLine();
  for (const [name, text] of Object.entries(files)) kerf.file(name, text);
  return kerf.entries(...Object.keys(files), '--tz', 'UTC', ...flags).map(({ time }) => time.slice(0, 10));
}

test('--year is that of the first entry of a rotated set', () => {
  const files = {
    's.log': 'Feb  2 00:00:01 h a: 4\n',
    's.log.1': 'Jan  1 00:00:01 h a: 3\n',
    's.log.2.gz': gzipSync('Dec 31 23:59:58 h a: 2\n'),
    's.log.3': 'Dec 30 23:59:58 h a: 1\n',
    'other.log': 'Jan  5 00:00:01 h a: 0\n',
  };
  const days = ['2020-01-05', '2020-12-30', '2020-12-31', '2021-01-01', '2021-02-02'];
  expect(daysOfSet(files, '--year', '2020')).toEqual(days);
});

test('a rotated set has the day order that an older file shows', () => {
  const files = {
    's.log': '02/07/2025 10:00:00 c\n',
    's.log.1': '01/07/2025 10:00:00 b\n',
    's.log.2': '30/06/2025 10:00:00 a\n',
  };
  expect(daysOfSet(files)).toEqual(['2025-06-30', '2025-07-01', '2025-07-02']);
});

test('a rotated set has the day order that a newer file shows', () => {
  const files = { 's.log': '13/07/2025 10:00:00 b\n', 's.log.1': '01/07/2025 10:00:00 a\n' };
  expect(daysOfSet(files)).toEqual(['2025-07-01', '2025-07-13']);
});

function daysOfArchive(files, ...flags) {
  const kerf = commandLine();
  for (const [name, text] of Object.entries(files)) kerf.file(name, text);
  execFileSync('tar', ['cf', 'logs.tar', ...Object.keys(files)], { cwd: kerf.folder });
  const { stdout, stderr } = kerf.run(['slice', 'logs.tar', '--tz', 'UTC', '-o', 'jsonl', ...flags]);
  expect(stderr).toBe('');
  return parseLines(stdout).map(({ time }) => time.slice(0, 10));
}

test("--year carries through an archive's members, in whatever order they are stored", () => {
  const files = {
    'log/messages.1': 'Jan  1 00:00:01 h a: 2\n',
    'log/messages': 'Feb  2 00:00:01 h a: 3\n',
    'log/other': 'Jan  5 00:00:01 h a: 0\n',
    'log/messages.2.gz': gzipSync('Dec 31 23:59:58 h a: 1\n'),
  };
  expect(daysOfArchive(files, '--year', '2020')).toEqual(['2020-01-05', '2020-12-31', '2021-01-01', '2021-02-02']);
});

test("the day order carries through an archive's members", () => {
  const files = { 's.log': '02/07/2025 10:00:00 b\n', 's.log.1': '30/06/2025 10:00:00 a\n' };
  expect(daysOfArchive(files)).toEqual(['2025-06-30', '2025-07-02']);
});

test('a binary file is named, with the way to its text', () => {
  const kerf = commandLine();
  const database = kerf.file('logs.db', 'SQLite format 3\0\x01\0\x02\0\x03\0\x04');
  const { status, stderr } = kerf.run(['slice', database]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/a SQLite database.*Export.*--format plain/)]);
});
