import { expect, test } from 'vitest';
import { commandLine } from '../support/command.js';

const LOG = `2026-03-01T10:00:01Z INFO route=a took=10
2026-03-01T10:00:59Z ERROR route=b took=slow
2026-03-01T10:02:00Z INFO route=a took=30
2026-03-01T10:02:30Z INFO no route here
`;

function withLog(text = LOG) {
  const box = commandLine();
  box.file('a.log', text);
  return { ...box, json: (...args) => JSON.parse(box.out('stats', 'a.log', '--json', ...args)) };
}

test('counts by a field with the numbers of another, and says what it left out', () => {
  const box = withLog();
  expect(box.json('--by', 'route', '--of', 'took')).toEqual([
    { value: 'a', count: 2, sum: 40, min: 10, max: 30, mean: 20, p50: 10, p95: 30, p99: 30 },
    { value: 'b', count: 1, sum: null, min: null, max: null, mean: null, p50: null, p95: null, p99: null },
  ]);
  const { stdout, stderr } = box.run(['stats', 'a.log', '--by', 'route']);
  expect(stdout).toBe('count  share  route\n    2  66.7%  a\n    1  33.3%  b\n');
  expect(stderr).toContain('1 of 4 entries');
});

test('honours the query, the range, --top and --extract', () => {
  const box = withLog();
  expect(box.json('--by', 'level', '-q', 'route:*', '--until', '2026-03-01T10:01Z', '--top', '1')).toEqual([
    { value: 'error', count: 1 },
  ]);
  expect(box.json('--by', 'word', '--extract', 'route (?<word>\\w+)')).toEqual([{ value: 'here', count: 1 }]);
  expect(box.json('--by', 'route', '-q', 'nowhere')).toEqual([]);
});

test('counts over time, with empty buckets, and days from the zone’s midnight', () => {
  const box = withLog();
  expect(box.json('--every', '1m', '-q', 'level=info')).toEqual([
    { time: '2026-03-01T10:00:00.000Z', count: 1 },
    { time: '2026-03-01T10:01:00.000Z', count: 0 },
    { time: '2026-03-01T10:02:00.000Z', count: 2 },
  ]);
  expect(box.json('--every', '1d', '--tz', 'Asia/Tokyo')).toEqual([{ time: '2026-02-28T15:00:00.000Z', count: 4 }]);
});

test('reads standard input to its end, and keeps control characters out of the table', () => {
  const input = '{"time":"2026-03-01T10:00:00Z","note":"a\\u001b[2J\\nb"}\n';
  expect(commandLine().run(['stats', '-', '--by', 'note'], { input }).stdout).toContain('a\\x1b[2J\\nb\n');
});

test('a misspelt field gets the nearest name', () => {
  expect(withLog().run(['stats', 'a.log', '--by', 'rout']).stderr).toMatch(
    /No entry has the field rout\. Did you mean route\?/,
  );
});

test.each([
  [[], /--by status.*--every 1m/],
  [['--every', 'soon'], /Cannot read "soon"/],
  [['--every', '0s'], /in steps of 0s/],
  [['--every', '1m', '--top', '3'], /Name it with --by/],
  [['--every', '1m'], /1970-01-01.*--since/],
])('%j is wrong usage', (args, message) => {
  const { status, stdout, stderr } = withLog(`${LOG}1970-01-01T00:00:00Z INFO stray\n`).run([
    'stats',
    'a.log',
    ...args,
  ]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
});
