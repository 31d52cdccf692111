import { once } from 'node:events';
import { expect, test } from 'vitest';
import {
  append,
  forwardCursor,
  isInRange,
  prepend,
  rangeBetween,
  windowAround,
} from '../../../renderer/model/rows/row-window.ts';
import { positionOf, TOP } from '../../../shared/api/cursor.ts';
import { connectBackend, connectEngine, eventually } from '../../support/engine.js';
import { SECOND, START } from '../../support/arbitrary-logs.js';
import { MemoryTable } from '../../support/memory-backend.js';
import { scratch } from '../../support/scratch.js';

/** Two entries share each time, so that a time alone could not serve as a cursor. */
const entry = (n) => ({
  time: START + Math.floor(n / 2) * SECOND,
  message: `${n % 10 === 3 ? 'failed' : 'done'} ${n}`,
  host: n < 30 ? 'web1' : 'web2',
});
const numbersOf = (rows) => rows.map(({ message }) => Number(message.split(' ')[1]));
const numbers = (from, until) => Array.from({ length: until - from }, (_, index) => from + index);

async function opened(query = '') {
  const box = scratch();
  const table = new MemoryTable(numbers(0, 100).map(entry));
  const engine = connectBackend(table.openBackend);
  const log = await engine.openLog(box.path('table'));
  const view = await engine.openView(log, query);
  const read = (from, direction, count) => engine.call('readRows', { view, from, direction, count });
  return { ...engine, table, log, view, read };
}

test('the window jumps, scrolls and selects over a backend whose cursors are not byte offsets', async () => {
  const { call, log, view, read } = await opened();
  const { time } = await call('readTime', { log, text: new Date(entry(40).time / 1000).toISOString() });
  const { cursor } = await call('locate', { view, target: { kind: 'time', time } });
  let loaded = windowAround(await read(cursor, 'backward', 5), await read(cursor, 'forward', 5));
  expect(numbersOf(loaded.rows)).toEqual(numbers(35, 45));
  const pivot = loaded.rows[6];

  while (loaded.forward === 'more') loaded = append(loaded, await read(forwardCursor(loaded), 'forward', 7), 20);
  expect(numbersOf(loaded.rows)).toEqual(numbers(80, 100));
  expect(new Set(loaded.rows.map(({ key }) => key)).size).toBe(20);

  const run = rangeBetween(loaded.rows[2], pivot);
  expect(numbersOf(loaded.rows.filter((row) => isInRange(row, run)))).toEqual([80, 81, 82]);
  expect(await call('countEntries', { view, ...run })).toBe(42);
  expect(await call('fractionAt', { view, cursor: pivot.above })).toBe(0.41);
  expect((await call('readEntry', { log, view, position: positionOf(pivot) })).message).toBe('done 41');
  const found = await call('findEntry', { view, query: 'failed', from: pivot.below, direction: 'forward' });
  expect(numbersOf((await read(found.cursor, 'forward', 1)).rows)).toEqual([43]);

  while (loaded.backward === 'more') loaded = prepend(loaded, await read(loaded.start, 'backward', 7), 20);
  expect(numbersOf(loaded.rows)).toEqual(numbers(0, 20));
});

test('counts, the timeline, field values and growth come from the backend', async () => {
  const { call, table, log, view, state } = await opened('failed');
  const span = { from: START, until: START + 40 * SECOND };
  expect((await call('countTimeline', { view, span, mostBuckets: 2, zoneOffset: 0 })).matches).toEqual([4, 4]);
  expect((await call('countFields', { view, fields: ['host'] }))[0].top).toEqual([
    { value: 'web1', count: 3 },
    { value: 'web2', count: 7 },
  ]);
  expect(await call('listCompletions', { log, field: 'host', typed: '2' })).toEqual([{ text: 'web2', count: 70 }]);

  const { end } = state(log);
  table.append(entry(103));
  await eventually(() => expect([state(log).entries, state(view).matches]).toEqual([101, 11]));
  expect(await call('countEntries', { view, from: end })).toBe(1);
});

test('cancelling a call aborts the signal that the backend has', async () => {
  const { call, table, view } = await opened();
  const caller = new AbortController();
  const aborted = new Promise((resolve) => {
    table.respond = (signal) => {
      caller.abort();
      return once(signal, 'abort').then(resolve);
    };
  });
  const counted = call('countEntries', { view, from: TOP }, { signal: caller.signal });
  await expect(counted).rejects.toMatchObject({ kind: 'cancelled' });
  await aborted;
});

test('closing a log closes its views, also one that was still opening', async () => {
  const { call, table, log, openView } = await opened();
  table.respond = () => call('closeLog', { log });
  await expect(openView(log)).rejects.toMatchObject({ kind: 'cancelled' });
  expect(table.open).toEqual(new Set());
});

test('what needs files says so, and the log has no bookmarks', async () => {
  const { call, log, view } = await opened();
  const refusal = { kind: 'usage', message: expect.stringContaining('only on a log that is read from files') };
  await expect(call('changeReading', { log, set: 0, wishes: {} })).rejects.toMatchObject(refusal);
  await expect(call('hideContext', { view })).rejects.toMatchObject(refusal);
  expect(await call('listBookmarks', { log })).toEqual([]);
});

test('a log of files refuses the cursor of another backend', async () => {
  const { call, openLog, openView } = connectEngine();
  const view = await openView(await openLog(scratch().file('a.log', '2026-03-01T10:00:00Z INFO up\n')));
  await expect(call('readRows', { view, from: ['t1'], direction: 'forward', count: 1 })).rejects.toThrow(/another log/);
});
