import { appendFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { commandLine, parseLines } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';

const START = Date.UTC(2023, 4, 9, 8);
const iso = (n) => new Date(START + n * 1000).toISOString();
const clock = (n) => iso(n).slice(11, 19);

const json = (n, level = 'info') => JSON.stringify({ time: iso(n), level, msg: `served basket ${n}`, status: 200 });
const app = (n, text = `served basket ${n}`) => `${iso(n).replace('T', ' ').slice(0, -1)} INFO shop.web.Cart - ${text}`;
const klog = (n, level = 'E') => `${level}0509 ${clock(n)}.000000       1 leader.go:41] lease lost`;
const access = (n, status = 502) => `192.0.2.4 - - [09/May/2023:${clock(n)} +0000] "GET /b/${n} HTTP/1.1" ${status} 9`;
const many = (count, write) => Array.from({ length: count }, (_, n) => write(n));

function entriesOf(rows, ...options) {
  const box = commandLine();
  box.file('a.log', lines(...rows));
  return box.entries('a.log', '--tz', 'UTC', ...options);
}

test('each line has the time, level and fields of its own format, and a missing year is that of its neighbours', () => {
  const entries = entriesOf([
    json(0),
    klog(1),
    json(2),
    access(3),
    'WARNING:shop.db:pool is full',
    json(4),
    'ERROR no disk',
  ]);
  expect(entries.map(({ time, level }) => [time, level])).toEqual([
    [iso(0), 'info'],
    [iso(1), 'error'],
    [iso(2), 'info'],
    [iso(3), 'error'],
    [null, 'warn'],
    [iso(4), 'info'],
    [null, 'error'],
  ]);
  expect(entries[1].fields.caller).toBe('leader.go:41');
  expect(entries[3].fields).toMatchObject({ status: 502, path: '/b/3' });
  expect(entries[4]).toMatchObject({ message: 'pool is full', fields: { logger: 'shop.db' } });
});

test('only timestamps without a zone are read in --tz, and those without a date get that of their neighbours', () => {
  const box = commandLine();
  const local = (n) => `[10:00:0${n} ERR] payment failed`;
  box.file('a.log', lines(json(0), local(1), json(2), local(3), json(4)));
  expect(box.entries('a.log', '--tz', 'Europe/Berlin').map(({ time }) => time)).toEqual(many(5, iso));
});

describe('what an entry quotes stays in it', () => {
  test.each([
    ['a response body', [app(20, 'the gateway answered:'), json(20, 'error')]],
    ['a payload with a timestamp', [app(20, 'got an order'), `{"id":7,"timestamp":"${iso(20)}","total":12}`]],
    [
      'HTTP headers',
      [app(20, 'reply'), 'HTTP/1.1 200 OK', 'Date: Tue, 09 May 2023 08:00:20 GMT', 'Content-Length: 9', '', json(20)],
    ],
    ["a child's output", [app(20, 'the job failed with:'), klog(19), klog(20)]],
    ['a line inside a trace', [app(20), 'java.io.IOException: helper said', klog(20), '\tat shop.Job.run(Job.java:4)']],
    ['an old record', [app(20, 'replaying'), json(-90_000_000, 'error')]],
    ['a level in a message', [app(20, 'query failed'), 'ERROR: relation "basket" does not exist']],
  ])('%s', (_, quoting) => {
    const entries = entriesOf([...many(20, app), ...quoting, app(21)]);
    expect(entries.slice(20).map(({ raw }) => raw)).toEqual([quoting.join('\n'), app(21)]);
  });

  test('also where its syntax is one of the formats', () => {
    const quoting = [app(20), '{"id":7,"total":12}'];
    const entries = entriesOf([...many(20, (n) => (n % 3 ? app(n) : json(n))), ...quoting]);
    expect(entries.slice(20).map(({ raw }) => raw)).toEqual([quoting.join('\n')]);
  });
});

test('info names the formats and their shares, and --format turns mixing off', () => {
  const box = commandLine();
  box.file('a.log', lines(...many(40, (n) => (n % 4 ? json(n) : klog(n)))));
  const info = JSON.parse(box.out('info', 'a.log', '--json'));
  expect(info).toMatchObject({ format: 'json', entries: 40, unmatched: 0 });
  expect(info.formats.map(({ name, entries, share }) => [name, entries, share])).toEqual([
    ['json', 30, 0.75],
    ['glog', 10, 0.25],
  ]);
  expect(box.out('info', 'a.log')).toMatch(/\(json\) 75%, .*\(glog\) 25%/);
  expect(JSON.parse(box.out('info', 'a.log', '--json', '--format', 'json')).unmatched).toBe(10);
});

test('requests in a file that runs newest first are grouped in time order, and a follow says that it cannot', async () => {
  const box = commandLine();
  const steps = ['begin', 'end', 'begin', 'end'].map((step, n) => `${iso(n)} INFO ${step} id=${n >> 1}`);
  box.file('a.log', lines(...steps.toReversed()));
  expect(box.out('slice', 'a.log', '--group-by', 'id')).toBe(lines(...steps));
  const follower = box.start('slice', 'a.log', '--group-by', 'id', '-f');
  await eventually(() => expect(follower.stderr).toContain('runs newest first'));
});

describe('a format that the sample misses', () => {
  /** The one line in another format lies between two of the sampled ranges. */
  const withRareLine = (count, wrap = (line) => line) =>
    `${many(count, (n) => wrap(n === Math.floor(count * 0.3) ? klog(n / 100) : json(n / 100))).join('\n')}\n`;

  test.each([
    ['plain', undefined],
    ['wrapped', (line) => `${iso(0).replace('Z', '000000Z')} stdout F ${line}`],
  ])('is found before a small %s log is read', (_, wrap) => {
    const box = commandLine();
    box.file('a.log', withRareLine(3000, wrap));
    expect(box.entries('a.log', '-q', 'level>=error').map(({ message }) => message)).toEqual(['lease lost']);
  });

  test('in a large log is counted and sliced', () => {
    const box = commandLine();
    box.file('a.log', withRareLine(110_000));
    expect(box.out('slice', 'a.log', '-q', 'level>=error', '--count')).toBe('1\n');
    expect(JSON.parse(box.out('stats', 'a.log', '--by', 'level', '--json'))).toContainEqual({
      value: 'error',
      count: 1,
    });
    expect(JSON.parse(box.out('info', 'a.log', '--json')).levels.error).toBe(1);
    expect(box.run(['slice', 'a.log', '-q', 'level>=error'])).toMatchObject({ stdout: `${klog(330)}\n`, stderr: '' });
    expect(box.run(['slice', 'a.log', '-q', 'level>=error', '--all-formats'])).toMatchObject({
      stdout: `${klog(330)}\n`,
      stderr: '',
    });
  });

  test('is found by a search for a field whose name its lines lack, if it fills a few per cent of a large log', () => {
    const box = commandLine();
    const isAccess = (n) => n >= 30_000 && n < 34_000;
    box.file('a.log', `${many(120_000, (n) => (isAccess(n) ? access(n / 100) : json(n / 100))).join('\n')}\n`);
    expect(box.out('slice', 'a.log', '-q', 'status>=500', '--count')).toBe('4000\n');
  });

  test("is found by the window's index, and one that is appended later by the next refresh", async () => {
    const path = scratch().file('a.log', withRareLine(3000));
    const { openLog, state } = connectEngine();
    const log = await openLog(path);
    const counts = () => Object.fromEntries(state(log).formats.map(({ name, entries }) => [name, entries]));
    await eventually(() => expect(counts()).toEqual({ json: 2999, glog: 1 }));
    appendFileSync(path, lines(access(31)));
    await eventually(() => expect(counts()).toEqual({ json: 2999, glog: 1, access: 1 }));
    expect(state(log)).toMatchObject({ levels: { error: 2 }, unmatched: 0 });
  });

  test('is read from its first line when it appears while following', async () => {
    const box = commandLine();
    const path = box.file('a.log', lines(...many(3000, (n) => json(n, n === 2999 ? 'error' : 'info'))));
    const follower = box.start('slice', 'a.log', '-f', '-q', 'level>=error', '-o', 'jsonl', '--tz', 'UTC');
    await eventually(() => expect(follower.stdout).toContain('basket 2999'));
    appendFileSync(path, lines(klog(3000), ...many(100, (n) => json(3001 + n)), json(3200, 'error')));
    await eventually(() => expect(follower.stdout).toMatch(/basket 3200.*\n$/));
    expect(parseLines(follower.stdout).map(({ time }) => time)).toEqual([2999, 3000, 3200].map(iso));
    expect(follower.stderr).toBe('');
  });
});
