import {
  appendFileSync,
  existsSync,
  linkSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { expect, test, vi } from 'vitest';
import { connectEngine, eventually } from '../../support/engine.js';
import { SECOND, START } from '../../support/arbitrary-logs.js';
import { lines, scratch } from '../../support/scratch.js';

const entry = (n) =>
  `${new Date(START / 1000 + n * 1000).toISOString()} ${n % 100 === 50 ? 'ERROR' : 'INFO'} [w${n % 3}] shop - step n=${n}${n % 100 === 50 ? '\n\tat a.B.c(B.java:1)' : ''}`;
const numbered = (count) => lines(...Array.from({ length: count }, (_, n) => entry(n)));
const numberOf = (row) => new Map(row.fields).get('n');

async function opened(text = numbered(1000), query = '', box = scratch()) {
  const engine = connectEngine({ geometry: { blockBytes: 1024, entryBytes: 1 << 23 } });
  const path = box.file('a.log', text);
  const log = await engine.openLog(path);
  const view = await engine.openView(log, query);
  const rowAt = async (from, more) =>
    (await engine.call('readRows', { view, from, direction: 'forward', count: 1, ...more })).rows[0];
  const landOn = async (target, confirm) => rowAt((await engine.call('locate', { view, target, confirm })).cursor);
  return { ...box, ...engine, logPath: path, log, view, rowAt, landOn };
}

test('both ends, a jump and a filter need no index; a line number waits for it', async () => {
  const box = scratch();
  vi.stubEnv('KERF_HOLD_INDEX', box.file('hold', ''));
  const { call, log, view, state, landOn, openView, scanned } = await opened(numbered(1000), '', box);
  expect(state(log)).toMatchObject({ indexed: 0, entries: 0, first: START, last: START + 999 * SECOND });
  const { cursor } = await call('locate', { view, target: { kind: 'end' } });
  expect((await call('readRows', { view, from: cursor, direction: 'backward', count: 2 })).rows.map(numberOf)).toEqual([
    998, 999,
  ]);
  const target = { kind: 'time', time: START + 700.5 * SECOND };
  expect((await call('locate', { view, target })).confirmed).toBe(false);
  expect(await landOn(target)).toMatchObject({ message: 'step n=701', line: null });
  expect((await scanned(await openView(log, 'level=error'))).matches).toBe(10);

  const atLine = landOn({ kind: 'line', line: 52 });
  expect(state(log).indexed).toBe(0);
  rmSync(box.path('hold'));
  expect(await atLine).toMatchObject({ line: 51, lineCount: 2, level: 'error' });
  await expect(landOn({ kind: 'line', line: 1011 })).rejects.toThrow('There is no line 1,011: the last is 1,010.');
});

test('a jump does not land on an outlier timestamp from the far future', async () => {
  const { landOn } = await opened(lines('2071-01-01T00:00:00Z INFO stray', entry(5), entry(1), entry(2), entry(9)));
  expect((await landOn({ kind: 'time', time: START + 3 * SECOND }, true)).message).toBe('step n=5');
  expect((await landOn({ kind: 'time', time: START + 10 * SECOND }, true)).message).toBe('stray');
});

test('the scrollbar stands for matches once they are counted', async () => {
  const { call, view, scanned, landOn } = await opened(numbered(1000), 'n<10');
  await scanned(view);
  const row = await landOn({ kind: 'fraction', fraction: 0.7 });
  expect(numberOf(row)).toBe(7);
  expect(await call('fractionAt', { view, cursor: [row.offset] })).toBe(0.7);
});

test('the scrollbar reaches into each of two sources that follow one another', async () => {
  const box = scratch();
  const engine = connectEngine();
  const half = (first) => box.file(`${first}.log`, lines(...Array.from({ length: 1000 }, (_, n) => entry(first + n))));
  const view = await engine.openView(await engine.openLog(half(2000), half(1000)));
  for (const [fraction, expected] of [
    [0.25, 1500],
    [0.9, 2800],
  ]) {
    const { cursor } = await engine.call('locate', { view, target: { kind: 'fraction', fraction } });
    const { rows } = await engine.call('readRows', { view, from: cursor, direction: 'forward', count: 1 });
    expect(Math.abs(numberOf(rows[0]) - expected)).toBeLessThan(4);
  }
});

test('find goes through the view in both directions, and marks show what matched', async () => {
  const { call, view, rowAt, scanned } = await opened(numbered(1000), 'thread=w0');
  const find = (from, direction) => call('findEntry', { view, query: 'b.JAVA', from, direction });
  await scanned(view);
  const first = await rowAt((await find([], 'forward')).cursor, { highlight: 'b.JAVA' });
  expect(numberOf(first)).toBe(150);
  expect(first.marks).toEqual([
    ['message', [[21, 27]]],
    ['thread', [[0, 2]]],
  ]);
  expect(numberOf(await rowAt((await find([first.end], 'forward')).cursor))).toBe(450);
  expect((await find([first.end], 'backward')).position.offset).toBe(first.offset);
  expect(await find([first.offset], 'backward')).toBeNull();
});

test('completion offers the fields and values of the log', async () => {
  const { call, log } = await opened();
  const texts = async (field, typed) => (await call('listCompletions', { log, field, typed })).map(({ text }) => text);
  expect(await texts(undefined, 'LO')).toEqual(['logger']);
  expect((await texts('thread', '')).sort()).toEqual(['w0', 'w1', 'w2']);
  expect(await texts('level', '')).toEqual(['info', 'error']);
});

test('a huge entry is shown cut and saved whole', async () => {
  const text = lines(entry(0), `${entry(1)}\n${'  pad\n'.repeat(400_000)}  end`, entry(2));
  const { call, log, view, path, landOn } = await opened(text);
  const row = await landOn({ kind: 'time', time: START + SECOND });
  expect(row).toMatchObject({ cut: true, lineCount: 400_002 });
  expect(await call('readEntry', { log, position: row })).toMatchObject({ cut: true, end: row.end });
  const run = { from: [row.offset], until: [row.end] };
  expect(await call('saveSlice', { view, run, path: path('out') })).toMatchObject({
    entries: 1,
    bytes: row.end - row.offset,
  });
  expect(readFileSync(path('out'), 'utf8') === text.slice(row.offset, row.end)).toBe(true);
});

test('a slice is never saved over an open log, by any of its names', async () => {
  const { call, view, path, file, logPath, openLog } = await opened();
  await openLog(file('other.log', numbered(1)));
  symlinkSync(logPath, path('soft'));
  linkSync(logPath, path('hard'));
  for (const name of ['a.log', 'soft', 'hard', 'other.log']) {
    await expect(call('saveSlice', { view, path: path(name) })).rejects.toThrow(/it is the log being read/);
  }
  expect(readFileSync(logPath, 'utf8')).toBe(numbered(1000));
});

test('a cancelled save leaves the old file and nothing else', async () => {
  const { call, view, file, folder } = await opened(numbered(20_000));
  const target = file('slice.log', 'precious\n');
  const saving = new AbortController();
  const saved = call('saveSlice', { view, path: target }, { signal: saving.signal, onProgress: () => saving.abort() });
  await expect(saved).rejects.toMatchObject({ kind: 'cancelled' });
  await eventually(() => expect(readdirSync(folder).sort()).toEqual(['.kerf', 'a.log', 'slice.log']));
  expect(readFileSync(target, 'utf8')).toBe('precious\n');
});

test('a log that was empty gets its format when lines arrive', async () => {
  const { log, logPath, state, rowAt } = await opened('');
  appendFileSync(logPath, '{"time":"2026-03-01T10:00:00Z","msg":"first"}\n');
  await eventually(() => expect(state(log).sources[0].format).toBe('json'));
  expect(await rowAt([])).toMatchObject({ time: START, message: 'first' });
});

test('bad input is refused with its cause, and the engine goes on', async () => {
  const { call, log, path, file, rowAt } = await opened();
  await expect(call('openLog', { paths: [path('gone.log')] })).rejects.toThrow(/gone\.log: there is no such file/);
  const program = file('program', Buffer.from(Array.from({ length: 4096 }, (_, i) => (i * 37) % 251)));
  await expect(call('openLog', { paths: [program] })).rejects.toThrow(
    /binary file, not a text log. Export it as text first.$/,
  );
  await expect(call('openView', { log, query: 'a (b', range: null })).rejects.toMatchObject({
    kind: 'usage',
    column: 3,
  });
  await expect(call('readTime', { log, text: 'soonish', reference: null })).rejects.toThrow(/soonish/);
  await expect(call('constructor', {})).rejects.toThrow(/no method/);
  expect(numberOf(await rowAt([]))).toBe(0);
});

test('settings are stored with a version, and a damaged file is set aside', async () => {
  const { call, path, logPath } = await opened();
  await call('changeSettings', { theme: 'dark' });
  const stored = path('.kerf/settings.json');
  expect(JSON.parse(readFileSync(stored, 'utf8'))).toMatchObject({ version: 1, theme: 'dark', recentPaths: [logPath] });
  writeFileSync(stored, '{"version":1,"the');
  expect((await call('changeSettings', { wrap: true })).theme).toBe('system');
  const aside = readdirSync(path('.kerf')).find((name) => name.endsWith('.unreadable'));
  expect(readFileSync(path(`.kerf/${aside}`), 'utf8')).toBe('{"version":1,"the');
});

test('the sample log has its incident', async () => {
  const { call, openLog, openView, scanned, allRows } = await opened('');
  const sample = await call('writeSampleLog', null);
  expect(existsSync(sample)).toBe(true);
  const view = await openView(await openLog(sample), 'logger=shop.deploy');
  await scanned(view);
  expect((await allRows(view)).map((row) => new Map(row.fields).get('pool.max'))).toEqual([8, 80]);
});
