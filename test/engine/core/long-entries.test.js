// What lies far away is found once, in turns, so that one odd log cannot hold up the engine's other tabs.
import { appendFileSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { LineWindow } from '../../../electron/engine/core/blocks/line-window.ts';
import { addon } from '../../../electron/engine/io/bytes/addon.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { connectEngine } from '../../support/engine.js';
import { longLog } from '../../support/read-path.js';
import { lines, scratch } from '../../support/scratch.js';

const TRACE_LINES = 100_000;
const TRACE = `\tat ${'x'.repeat(196)}\n`.repeat(TRACE_LINES);
const at = (second, text) => `2026-03-01T10:00:0${second}Z INFO ${text}\n`;
const HUGE = longLog(100) + at(1, 'huge') + TRACE + at(2, 'after');

let box;
beforeEach(() => {
  box = scratch();
  vi.stubEnv('KERF_HOLD_INDEX', box.file('hold', ''));
  onTestFinished(() => vi.restoreAllMocks());
});

async function openHuge() {
  const engine = connectEngine();
  const log = await engine.openLog(box.file('a.log', HUGE));
  return { engine, log, view: await engine.openView(log) };
}

const HUGE_AT = HUGE.indexOf(at(1, 'huge'));
const CALLS = {
  'rows downward': ({ view }) => ['readRows', { view, from: [HUGE_AT], direction: 'forward', count: 2 }],
  'rows upward': ({ view }) => ['readRows', { view, from: [HUGE.length], direction: 'backward', count: 2 }],
  'the entry panel': ({ log }) => ['readEntry', { log, position: { source: 0, offset: HUGE_AT } }],
  'a time': ({ view }) => ['locate', { view, target: { kind: 'time', time: Date.UTC(2026, 2, 1, 10, 0, 1) * 1000 } }],
  'the scrollbar': ({ view }) => ['locate', { view, target: { kind: 'fraction', fraction: 0.9 } }],
};

test.each(Object.keys(CALLS))('%s at a huge entry lets other calls pass, and is quick the next time', async (name) => {
  const opened = await openHuge();
  const { engine } = opened;
  const slow = engine.call(...CALLS[name](opened));
  expect(await Promise.race([slow.then(() => 'slow'), engine.call('readSettings', null).then(() => 'other')])).toBe(
    'other',
  );
  const answer = await slow;
  if (answer.rows) expect(answer.rows.map((row) => row.lineCount)).toEqual([TRACE_LINES + 1, 1]);
  else if (answer.cursor) expect(answer.cursor).toEqual([HUGE_AT]);
  else expect(answer).toMatchObject({ cut: true, end: HUGE.indexOf(at(2, 'after')) });

  const load = vi.spyOn(LineWindow.prototype, 'load');
  expect(await engine.call(...CALLS[name](opened))).toEqual(answer);
  expect(load.mock.calls.reduce((sum, [, , from, until]) => sum + until - from, 0)).toBeLessThan(TRACE.length / 3);
});

test('such a search can be cancelled', async () => {
  const opened = await openHuge();
  const controller = new AbortController();
  const slow = opened.engine.call(...CALLS['the scrollbar'](opened), { signal: controller.signal });
  controller.abort();
  await expect(slow).rejects.toMatchObject({ kind: 'cancelled' });
});

test('an entry that follows a growing byte range is found', () => {
  const path = box.file('a.log', at(1, 'huge') + TRACE + '2026-03-01T1');
  const source = new Source(path, {}, new Pool(TASKS, 0, true));
  onTestFinished(() => source.close());
  expect(source.finder.firstEntryStart(1)).toBeNull();
  appendFileSync(path, `0:00:02Z INFO late\n${TRACE}`);
  source.refresh();
  expect(source.finder.firstEntryStart(1).offset).toBe(at(1, 'huge').length + TRACE.length);
});

test('a W3C log is read by the directive far above its last row', async () => {
  const row = (status) => `2026-03-01 10:00:00 /${'x'.repeat(200)} ${status}\n`;
  const text = lines('#Version: 1.0', '#Fields: date time cs-uri-stem sc-status') + row(200).repeat(50_000) + row(503);
  const engine = connectEngine();
  const view = await engine.openView(await engine.openLog(box.file('a.log', text)));
  const { rows } = await engine.call('readRows', { view, from: [text.length], direction: 'backward', count: 1 });
  expect(rows[0].level).toBe('error');
});

test('entries between holes and beyond 4 GiB keep their offsets', async () => {
  const path = box.file('a.log', '');
  const [first, hole] = [2 ** 32 + 5, 3_000_000];
  truncateSync(path, first);
  appendFileSync(path, at(1, 'one') + '\0'.repeat(hole) + at(2, 'two') + '\0'.repeat(hole));
  const engine = connectEngine();
  const view = await engine.openView(await engine.openLog(path));
  expect((await engine.allRows(view)).map(({ offset, message }) => [offset, message])).toEqual([
    [first, 'one'],
    [first + at(1, 'one').length + hole, 'two'],
  ]);
});

test.runIf(process.platform === 'linux' && addon())(
  'a sparse hole in the middle is passed without being read',
  async () => {
    const path = box.file('a.log', longLog(1000));
    truncateSync(path, 2 ** 32);
    appendFileSync(path, at(2, 'two'));
    const engine = connectEngine();
    const view = await engine.openView(await engine.openLog(path));
    const load = vi.spyOn(LineWindow.prototype, 'load');
    const { rows } = await engine.call('readRows', { view, from: [2 ** 33], direction: 'backward', count: 2 });
    expect(rows.map(({ end }) => end)).toEqual([2 ** 32, 2 ** 32 + at(2, 'two').length]);
    expect(load.mock.calls.length).toBeLessThan(200);
  },
);

test('Find waits for what is still being decompressed', async () => {
  const text = longLog(200_000);
  const engine = connectEngine();
  const log = await engine.openLog(
    box.file('a.gz', gzipSync(`${text}2026-04-01T00:00:00.000Z INFO needle\n`, { level: 1 })),
  );
  const view = await engine.openView(log);
  const found = await engine.call('findEntry', { view, query: 'needle', from: [], direction: 'forward' });
  expect(found.position.offset).toBe(text.length);
});
