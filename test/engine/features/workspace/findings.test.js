// Showing only bookmarks, reports, and slices that carry each line's source.
import { appendFileSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openLog } from '../../../../electron/engine/api/library/open-log.ts';
import { positionOf } from '../../../../shared/api/cursor.ts';
import { commandLine } from '../../../support/command.js';
import { connectEngine, eventually } from '../../../support/engine.js';
import { scratch } from '../../../support/scratch.js';

const START = Date.UTC(2026, 2, 1, 10);
const line = (second, text, level = 'INFO') => `${new Date(START + 1000 * second).toISOString()} ${level} ${text}\n`;
const linesOf = (count, write) => Array.from({ length: count }, (_, number) => write(number)).join('');

async function open(files, bookmarks = {}) {
  const box = scratch();
  const engine = connectEngine({ geometry: { blockBytes: 512, entryBytes: 1 << 20 } });
  const paths = Object.entries(files).map(([name, text]) => box.file(name, text));
  const log = await engine.openLog(...paths);
  await engine.indexed(log);
  const rows = await engine.allRows(await engine.openView(log));
  for (const [row, note] of Object.entries(bookmarks))
    await engine.call('addBookmark', { log, position: positionOf(rows[row]), note });
  async function openView(spec) {
    const { id } = await engine.call('openView', { log, query: '', range: null, ...spec });
    await engine.call('countMatches', { log, query: '', range: null, ...spec });
    return id;
  }
  return { ...box, engine, log, paths, rows, openView };
}

test('a view of the bookmarks combines with a query and a grouping, and is counted and saved', async () => {
  const text = (name) => linesOf(100, (n) => line(n, `${name}${n} job=${n % 50}`, n % 10 === 0 ? 'ERROR' : 'INFO'));
  const { engine, log, openView, path } = await open(
    { 'a.log': text('a'), 'b.log': text('b') },
    { 0: '', 61: '', 198: '' },
  );
  const shown = async (spec) => {
    const rows = await engine.allRows(await openView({ bookmarked: true, ...spec }));
    return rows.map(({ message }) => message.split(' ')[0]);
  };
  expect(await shown({})).toEqual(['a0', 'b30', 'a99']);
  expect(await shown({ query: 'level=error' })).toEqual(['a0', 'b30']);
  expect(await shown({ grouping: { by: ['job'] } })).toEqual(['a0', 'a30', 'a49']);
  expect(await engine.call('countMatches', { log, query: '', range: null, bookmarked: true })).toBe(3);

  const view = await openView({ bookmarked: true });
  expect(await engine.call('countLevels', { view })).toEqual({ error: 2, warn: 0 });
  const { matches } = await engine.call('countTimeline', { view, span: null, mostBuckets: 1, zoneOffset: 0 });
  expect(matches.reduce((sum, count) => sum + count)).toBe(3);
  await engine.call('saveSlice', { view, path: path('out.log'), withSource: true });
  expect(readFileSync(path('out.log'), 'utf8')).toBe(
    `a.log | ${line(0, 'a0 job=0', 'ERROR')}b.log | ${line(30, 'b30 job=30', 'ERROR')}a.log | ${line(99, 'a99 job=49')}`,
  );
});

test('the level counts of a view keep up with a growing log', async () => {
  const text = linesOf(90, (n) => line(n, n % 2 ? 'odd' : 'even', ['INFO', 'WARN', 'FATAL'][n % 3]));
  const { engine, openView, paths } = await open({ 'a.log': text });
  const view = await openView({ query: 'odd' });
  expect(await engine.call('countLevels', { view })).toEqual({ error: 15, warn: 15 });
  appendFileSync(paths[0], text);
  await eventually(async () => expect(await engine.call('countLevels', { view })).toEqual({ error: 30, warn: 30 }));
});

test('in a report, log text and notes stay text', async () => {
  const hostile = '</pre><script>alert(1)</script> \x1b[31m[a](http://x.test)\u202e\n````\n# heading';
  const { engine, openView } = await open(
    { 'a`<b>.log': line(0, hostile) + line(1, 'next') },
    { 0: '<img src=x> [b](c)\n# no' },
  );
  const request = { view: await openView({ query: '"<script>" OR `' }), zone: 'Asia/Tokyo' };
  expect((await engine.call('writeReport', { ...request, format: 'markdown' })).text).toBe(
    [
      '## Findings in ``a`<b>.log``',
      '- Query: `` "<script>" OR ` ``\n- Time zone: Asia/Tokyo',
      '### 2026-03-01 19:00:00 · INFO · ``a`<b>.log``',
      '> \\<img src=x\\> \\[b\\](c)  \n> \\# no',
      '`````text\n2026-03-01T10:00:00.000Z INFO </pre><script>alert(1)</script> [a](http://x.test)\\u202e\n````\n# heading\n`````\n',
    ].join('\n\n'),
  );
  const { text } = await engine.call('writeReport', { ...request, format: 'html' });
  expect(text).not.toMatch(/<script|<img|<b>|\u202e/);
  expect(text).toContain('&#60;/pre&#62;&#60;script&#62;alert(1)');
});

test('redaction covers the entries, notes, query and changes of a report', async () => {
  const entry = (n) =>
    n >= 400 && n < 460 ? line(n, 'denied user=mallory from 203.0.113.9', 'ERROR') : line(n, `served user=u${n % 3}`);
  const { engine, openView, path, paths } = await open(
    { 'a.log': linesOf(900, entry) },
    { 1: 'before mallory came', 400: 'see 203.0.113.9' },
  );
  const range = { from: 1000 * (START + 400_000), until: 1000 * (START + 460_000) };
  const view = await openView({ query: 'served OR user in (mallory, trudy)', range });
  const request = { view, zone: 'UTC', format: 'html' };
  const { text: plain } = await engine.call('writeReport', request);
  expect(plain).toMatch(/<svg.*What changed.*<td>new<\/td><td><code>denied.*mallory/s);

  expect(await engine.call('saveReport', { ...request, redact: true, path: path('r.html') })).toMatchObject({
    entries: 2,
  });
  const redacted = readFileSync(path('r.html'), 'utf8');
  expect(redacted).not.toMatch(/mallory|trudy|203\.0\.113/);
  expect(redacted).toMatch(/before user-\w+ came.*<td>new<\/td>/s);
  await expect(engine.call('saveReport', { ...request, path: paths[0] })).rejects.toThrow('it is the log being read');
});

test('a report of a selection has its notes, and refuses none or too many', async () => {
  const { engine, log, openView } = await open({ 'a.log': linesOf(1001, (n) => line(n, `n${n}`)) }, { 5: 'here' });
  const run = { from: [], until: engine.state(log).end };
  const write = async (query) =>
    engine.call('writeReport', { view: await openView({ query }), run, zone: 'UTC', format: 'markdown' });
  expect(await write('/n[45]$/')).toMatchObject({ entries: 2, text: expect.stringMatching(/n4\n.*> here.*n5\n/s) });
  await expect(write('')).rejects.toThrow('at most 1,000 entries');
  await expect(write('unicorn')).rejects.toThrow('nothing to share');
});

test('a request spans the spellings of its id, and each line keeps its own source', async () => {
  const kerf = commandLine();
  const [first, second, third] = [line(0, 'in trace_id=t1'), line(1, 'in trace_id=t2'), line(2, 'failed traceId=t1')];
  const nested = '{"time":"2026-03-01T10:00:03Z","msg":"paid","trace":{"id":"t1"}}';
  const paths = [
    kerf.file('a.log', first + second),
    kerf.file('b.log', `${third}\tat B.c\n`),
    kerf.file('c.log', nested),
  ];
  const request = `a.log | ${first}b.log | ${third}b.log | \tat B.c\nc.log | ${nested}`;
  expect(kerf.out('slice', ...paths, '--group-by', 'trace_id', '--with-source')).toBe(`${request}\na.log | ${second}`);
  expect(kerf.run(['slice', ...paths, '--with-source', '-o', 'csv']).status).toBe(2);

  const log = await openLog(paths);
  const raws = [];
  for await (const { raw } of log.entries({ groupBy: 'traceId', query: 'failed', withSource: true })) raws.push(raw);
  await log.close();
  expect(raws).toEqual([request]);
});
