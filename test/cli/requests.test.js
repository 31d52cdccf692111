import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandLine, parseLines } from '../support/command.js';
import { eventually } from '../support/engine.js';
import { lines } from '../support/scratch.js';

const at = (second, text, level = 'INFO') => `2026-03-01T10:00:${String(second).padStart(2, '0')}Z ${level} ${text}`;
const ROWS = [
  at(0, 'req=1 Started POST /pay'),
  at(1, 'req=2 Started GET /'),
  at(2, 'cache warmed'),
  at(3, 'req=1 Exception in card', 'ERROR'),
  at(4, 'req=1 Completed in 41ms'),
  at(5, 'req=3 Completed in 7ms'),
];
const GROUP = ['--group-by', 'req', '--group-start', 'Started', '--group-end', 'Completed'];
const rows = (...numbers) => lines(...numbers.map((number) => ROWS[number]));

function withLog(text = lines(...ROWS)) {
  const box = commandLine();
  box.file('a.log', text);
  return box;
}

test('extracted fields are typed, can be queried, and come from the message or else the whole entry', () => {
  const { entries, out } = withLog();
  const extract = [
    '--extract',
    'in (?P<ms>\\d+)ms',
    '--extract',
    '(?i)^REQ=\\d started (?<verb>\\w+)',
    '--extract',
    ':(?<second>\\d\\d)Z',
  ];
  expect(entries('a.log', ...extract, '-q', 'ms>10 OR verb=GET').map(({ fields }) => fields)).toEqual([
    { req: 2, verb: 'GET', second: '01' },
    { req: 1, ms: 41, second: '04' },
  ]);
  expect(out('slice', 'a.log', ...extract, '-q', 'verb=POST')).toBe(rows(0));
});

test('an extracted value is found where JSON spells it with escapes, and a field of the same name still counts', () => {
  const { out } = withLog(
    lines(
      '{"time":"2026-03-01T10:00:00Z","msg":"user Zo\\u00eb \\"z\\" left"}',
      '{"time":"2026-03-01T10:00:01Z","msg":"hello","who":"Zoë"}',
      '{"time":"2026-03-01T10:00:02Z","msg":"user Ana left"}',
    ),
  );
  expect(out('slice', 'a.log', '--extract', 'user (?<who>\\S+)', '-q', 'who=Zoë', '--count')).toBe('2\n');
});

test.each([
  [['--extract', '(?<a>'], 'Cannot read the regular expression'],
  [['--extract', 'took \\d+'], 'names no field'],
  [['--extract', '(?<level>\\w+)'], 'another name'],
  [['--group-end', 'Completed'], 'need --group-by'],
  [['--group-by', 'req,'], 'Name the fields'],
  [['--group-by', 'req', '--group-start', '['], 'Cannot read the regular expression'],
])('%j is wrong usage', (args, message) => {
  const { status, stdout, stderr } = withLog().run(['slice', 'a.log', ...args]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});

test('an expression that runs away is stopped, also where no query runs', () => {
  const { status, stderr } = withLog(lines(at(0, `${'a'.repeat(60)}!`))).run([
    'slice',
    'a.log',
    '--extract',
    '(?<x>(a+)+)$',
    '-o',
    'jsonl',
  ]);
  expect(status).toBe(1);
  expect(stderr).toContain('was stopped');
});

test('a request is one entry, and those that are not whole are marked and counted', () => {
  const { entries, run, out } = withLog();
  const [first, ...others] = entries('a.log', ...GROUP);
  expect(first).toMatchObject({
    time: '2026-03-01T10:00:00.000Z',
    level: 'error',
    raw: rows(0, 3, 4).trimEnd(),
    offset: 0,
  });
  expect(first.fields).toEqual({ req: 1, 'group.state': 'whole', 'group.entries': 3, 'group.ms': 4000 });
  expect(others.map(({ fields }) => fields['group.state'])).toEqual(['unfinished', undefined, 'unstarted']);
  const { stdout, stderr } = run(['slice', 'a.log', ...GROUP]);
  expect(stdout).toBe(rows(0, 3, 4, 1, 2, 5));
  expect(stderr).toMatch(/without an end: 1\..*without a start: 1\./s);
  expect(out('slice', 'a.log', ...GROUP, '--count')).toBe('4\n');
  expect(out('slice', 'a.log', ...GROUP, '--until', '2026-03-01T10:00:01Z', '--assume-sorted')).toBe(rows(0, 3, 4));
  expect(run(['slice', 'a.log', '--group-by', 'typo']).stderr).toContain('No entry has typo');
});

test('following gives each request when it ends, past one that never does', async () => {
  const { start, path } = withLog();
  const running = start('slice', 'a.log', ...GROUP, '-q', 'req:*', '--tail', '1', '-f', '-o', 'jsonl');
  const given = () => parseLines(running.stdout).map(({ fields }) => [fields.req, fields['group.entries']]);
  await eventually(() => expect(given()).toEqual([[3, 1]]));
  appendFileSync(
    path('a.log'),
    lines(at(6, 'req=4 Started'), at(7, 'req=5 Started'), at(8, 'req=5 Completed'), at(9, 'req=2 Completed')),
  );
  await eventually(() =>
    expect(given().slice(1).toSorted()).toEqual([
      [2, 2],
      [5, 2],
    ]),
  );
});

test('following without an end gives a request once it has gone quiet', async () => {
  const running = withLog().start('slice', 'a.log', '--group-by', 'req', '-q', 'exception', '-f', '--head', '1');
  expect(await running.closed).toBe(0);
  expect(running.stdout).toBe(rows(0, 3, 4));
});

test('context goes on across what was there and what arrives, with late lines of a trace', async () => {
  const { start, path } = withLog(rows(0, 1, 2, 3));
  const running = start('slice', 'a.log', '-q', 'exception', '--context', '1', '-f');
  await eventually(() => expect(running.stdout).toBe(rows(2, 3)));
  const [trace, later] = ['\tat Card.pay\n', lines(at(6, 'near'), at(7, 'Exception again'))];
  appendFileSync(path('a.log'), trace + rows(4, 5) + later);
  await eventually(() => expect(running.stdout).toBe(rows(2, 3) + trace + rows(4) + later));
});

test('every output format has a request as one entry', () => {
  const { out } = withLog();
  const asked = ['slice', 'a.log', ...GROUP, '-q', 'exception'];
  expect(out(...asked, '--redact')).toBe(rows(0, 3, 4));
  expect(out(...asked, '-o', 'csv')).toContain(
    '"req=1 Started POST /pay\nreq=1 Exception in card\nreq=1 Completed in 41ms"',
  );
  expect(JSON.parse(out(...asked, '-o', 'jsonl', '--patterns')).fields.pattern).toContain('Started POST');
});

test('counts take extracted fields, and refuse to group', () => {
  const { out, run } = withLog();
  const extract = ['--extract', 'Started (?<verb>\\w+)'];
  expect(JSON.parse(out('stats', 'a.log', ...extract, '--by', 'verb', '-q', 'req=2', '--json'))).toEqual([
    { value: 'GET', count: 1 },
  ]);
  expect(
    JSON.parse(out('patterns', 'a.log', ...extract, '-q', 'verb=POST', '--json')).map(({ count }) => count),
  ).toEqual([1]);
  for (const command of ['stats', 'patterns', 'changes']) {
    const { status, stderr } = run([command, 'a.log', '--group-by', 'req']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('kerf slice SOURCE --group-by')]);
  }
});
