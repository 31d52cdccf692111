// Sources that run newest first, and entries without a time, in merges and ranges.
import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { isAbove, rowsWithCursors } from '../../../shared/api/cursor.ts';
import { commandLine } from '../../support/command.js';
import { connectEngine } from '../../support/engine.js';
import { lines, scratch } from '../../support/scratch.js';

const START = Date.parse('2026-03-01T10:00:00Z');
const iso = (second) => new Date(START + second * 1000).toISOString();
const micros = (second) => (START + second * 1000) * 1000;
const from = (first, until, step = 1) =>
  Array.from({ length: Math.ceil((until - first) / step) }, (_, n) => first + n * step);
const line = (second) => `${iso(second)} ${second % 10 === 0 ? 'ERROR' : 'INFO'} ${second}`;
const numbers = (entries) => entries.map(({ message }) => Number(message));

/** The seconds 0 to 89, dealt to three files of which two run newest first. */
function threeFiles({ file } = scratch()) {
  return [
    file('a.log', from(0, 90, 3).reverse().map(line).join('\n')),
    file('b.log', lines(...from(1, 90, 3).map(line))),
    file('c.log', lines(...from(2, 90, 3).reverse().map(line))),
  ];
}

async function select(paths, options) {
  const log = await openLog(paths);
  onTestFinished(() => log.close());
  const entries = [];
  for await (const entry of log.entries(options)) entries.push(entry);
  return numbers(entries);
}

describe('a slice', () => {
  test.each([
    [{}, from(0, 90)],
    [{ head: 4 }, from(0, 4)],
    [{ tail: 5 }, from(85, 90)],
    [{ tail: 2, query: 'level=error' }, [70, 80]],
    [{ last: '3s' }, from(86, 90)],
    [{ since: iso(30), until: iso(36) }, from(30, 36)],
    [{ since: iso(30), until: iso(36), assumeSorted: true }, from(30, 36)],
    [{ query: 'message=30', context: 2 }, from(28, 33)],
  ])('of several files is oldest first: %j', async (options, expected) => {
    expect(await select(threeFiles(), options)).toEqual(expected);
  });

  test.each([
    [{ head: 2 }, [87, 84]],
    [{ last: '3s', assumeSorted: true }, [87, 84]],
    [{ since: iso(30), until: iso(39), assumeSorted: true }, [36, 33, 30]],
  ])('of one file keeps its order: %j', async (options, expected) => {
    expect(await select(threeFiles()[0], options)).toEqual(expected);
  });

  test('has each line whole in raw output', () => {
    const kerf = commandLine();
    expect(kerf.out('slice', ...threeFiles(kerf))).toBe(from(0, 90).map(line).join('\n') + '\n');
  });

  test('does not reverse rotations that were joined newest first', async () => {
    const { file } = scratch();
    const joined = [80, 60, 40, 20].flatMap((first) => from(first, first + 8));
    expect(await select([file('a.log', lines(...joined.map(line))), file('b.log', lines(line(0)))])).toEqual([
      0,
      ...joined,
    ]);
  });
});

describe('the window', () => {
  async function openView(paths, query) {
    const engine = connectEngine({ geometry: { blockBytes: 128, entryBytes: 1 << 23 } });
    const log = await engine.openLog(...paths);
    await engine.indexed(log);
    const view = await engine.openView(log, query);
    await engine.scanned(view);
    const call = (method, params) => engine.call(method, { view, ...params });
    const below = async ({ cursor }, count = 2) =>
      numbers((await call('readRows', { from: cursor, direction: 'forward', count })).rows);
    return { engine, log, view, call, below, end: engine.state(log).end };
  }

  test.each([
    ['', from(0, 90)],
    ['level=error', from(0, 90, 10)],
  ])('pages both ways through %j', async (query, expected) => {
    const { engine, view, end } = await openView(threeFiles(), query);
    expect(numbers(await engine.allRows(view, { count: 7 }))).toEqual(expected);
    expect(numbers(await engine.allRows(view, { from: end, direction: 'backward', count: 7 }))).toEqual(expected);
  });

  test('has cursors that divide the rows, count them and lie in order on the scrollbar', async () => {
    const { call, below } = await openView(threeFiles());
    const rows = rowsWithCursors(await call('readRows', { from: [], direction: 'forward', count: 90 }));
    expect(rows.slice(0, 7).map((row) => row.line)).toEqual([30, 1, 30, 29, 2, 29, 28]);
    expect(numbers(rows.filter((row) => isAbove(row, rows[30].above)))).toEqual(from(0, 30));
    expect(await below({ cursor: rows[30].below })).toEqual([31, 32]);
    expect(await call('countEntries', { from: rows[30].above, until: rows[41].below })).toBe(12);
    expect(await call('fractionAt', { cursor: rows[30].above })).toBeCloseTo(1 / 3, 1);
    const [twoThirds] = await below(await call('locate', { target: { kind: 'fraction', fraction: 2 / 3 } }));
    expect(Math.abs(twoThirds - 60)).toBeLessThan(4);
  });

  test('jumps, finds and shows context in a merge', async () => {
    const { engine, log, call, below } = await openView(threeFiles());
    expect(await below(await call('locate', { target: { kind: 'time', time: micros(33) } }))).toEqual([33, 34]);
    const found = await call('findEntry', {
      query: 'level=error',
      from: (await call('locate', { target: { kind: 'time', time: micros(21) } })).cursor,
      direction: 'forward',
    });
    expect(await below(found)).toEqual([30, 31]);
    const filtered = await engine.openView(log, 'message=30');
    await engine.scanned(filtered);
    await engine.call('showContext', { view: filtered, position: found.position, count: 3 });
    expect(numbers(await engine.allRows(filtered))).toEqual(from(27, 34));
    const path = scratch().path('saved.log');
    await engine.call('saveSlice', { view: filtered, path, form: 'raw' });
    expect(readFileSync(path, 'utf8')).toBe(lines(...from(27, 34).map(line)));
  });

  test('jumps in one file, which keeps its order', async () => {
    const { call, below } = await openView(threeFiles().slice(0, 1));
    const jump = async (second) => below(await call('locate', { target: { kind: 'time', time: micros(second) } }));
    expect([await jump(33), await jump(31), await jump(500), await jump(-5)]).toEqual([
      [33, 30],
      [33, 30],
      [87, 84],
      [0],
    ]);
  });
});

describe('an entry without a time', () => {
  const UNTIMED = from(11, 60);
  function twoFiles() {
    const { file } = scratch();
    const record = (number, second) =>
      JSON.stringify({ time: second === undefined ? undefined : iso(second), msg: String(number) });
    return [
      file(
        'a.log',
        lines(record(0), record(1, 1), record(10, 10), ...UNTIMED.map((number) => record(number)), record(90, 90)),
      ),
      file('b.log', lines(record(5, 5), record(70, 70))),
    ];
  }

  test.each([false, true])('lies in the range of the entry above it (assumeSorted: %s)', async (assumeSorted) => {
    expect(await select(twoFiles(), { since: iso(10), until: iso(11), assumeSorted })).toEqual([10, ...UNTIMED]);
    expect(await select(twoFiles(), { until: iso(10), assumeSorted })).toEqual([1, 5]);
    expect(await select(twoFiles(), { after: iso(10), assumeSorted })).toEqual([70, 90]);
  });

  test('is merged at that time even when a query hides that entry', async () => {
    expect(await select(twoFiles(), { query: 'message in (5, 40, 70)' })).toEqual([5, 40, 70]);
  });

  test('is found in blocks that have no time', async () => {
    const engine = connectEngine({ geometry: { blockBytes: 64, entryBytes: 1 << 23 } });
    const log = await engine.openLog(...twoFiles());
    await engine.indexed(log);
    const view = await engine.openView(log, '', { from: micros(10), until: micros(80) });
    await engine.scanned(view);
    expect(numbers(await engine.allRows(view, { from: engine.state(log).end, direction: 'backward' }))).toEqual([
      10,
      ...UNTIMED,
      70,
    ]);
  });
});
