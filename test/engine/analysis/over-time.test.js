// A field's figures over time, and the waterfall, against naive arithmetic.
import { appendFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { figuresEvery } from '../../../electron/engine/analysis/timeline/figures-every.ts';
import { openLog } from '../../../electron/engine/api/library/open-log.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { SECOND, START } from '../../support/arbitrary-logs.js';
import { commandLine } from '../../support/command.js';
import { connectEngine, eventually } from '../../support/engine.js';
import { percentile } from '../../support/naive-counts.js';
import { lines, scratch } from '../../support/scratch.js';

const iso = (seconds) => new Date(START / 1000 + seconds * 1000).toISOString();
const line = (seconds, text) => `${iso(seconds)} INFO ${text}`;
const LOG = lines(
  line(0, 'route=a took=1s'),
  line(130, 'route=a took=5ms'),
  line(10, 'route=a took=3s'),
  line(20, 'route=b took=20ms'),
  line(30, 'route=a'),
  line(140, 'took=7ms'),
);

async function open(...paths) {
  const log = await openLog(paths, { tz: 'UTC' });
  onTestFinished(() => log.close());
  return log;
}

test('each bucket has figures, for all entries or for each value', async () => {
  const log = await open(scratch().file('a.log', LOG));
  const all = await log.stats({ every: '1m', of: 'took' });
  const figures = { sum: 4020, min: 20, max: 3000, mean: 1340, p50: 1000, p95: 3000, p99: 3000, unit: 'ms' };
  expect(all[0]).toEqual({ time: iso(0), count: 4, ...figures });
  expect(all.slice(1)).toMatchObject([
    { count: 0, sum: null },
    { count: 2, sum: 12 },
  ]);
  const split = await log.stats({ every: '2m', of: 'took', by: 'route' });
  expect(split.map(({ time, value, count, max }) => [time, value, count, max])).toEqual([
    [iso(0), 'a', 3, 3000],
    [iso(0), 'b', 1, 20],
    [iso(120), 'a', 1, 5],
    [iso(120), 'b', 0, null],
  ]);
  expect(log.warnings).toMatchObject([{ code: 'field-missing', data: { field: 'route', entries: 1 } }]);
  const top = await log.stats({ every: '2m', by: 'route', top: 1, until: iso(25) });
  expect(top).toEqual([{ time: iso(0), value: 'a', count: 2 }]);
});

test('a field with too many values for a series each is refused', async () => {
  const log = await open(scratch().file('a.log', lines(...Array.from({ length: 1001 }, (_, n) => line(n, `id=${n}`)))));
  await expect(log.stats({ every: '1h', by: 'id' })).rejects.toThrow(/over 1,000 values/);
  expect(await log.stats({ every: '1h', by: 'id', top: 2 })).toHaveLength(2);
});

test.each([
  [2 ** 13, 1],
  [2 ** 10, 2],
])('with room for %i numbers, percentiles are close after %i passes', async (numberSlots, expectedPasses) => {
  const numbers = Array.from({ length: 8000 }, (_, n) => 1.0004 ** ((n * 7919) % 8000));
  const text = lines(...numbers.map((took, n) => line(Math.floor(n / 2000), `took=${took}`)));
  const source = new Source(scratch().file('a.log', text), {}, new Pool(TASKS, 0, true));
  onTestFinished(() => source.close());
  const selection = { parts: [{ source }], filter: { query: '', range: null }, signal: new AbortController().signal };
  let passes = 0;
  const figures = await figuresEvery(
    selection,
    { step: SECOND, zoneOffset: 0, of: 'took', numberSlots },
    () => passes++,
  );
  const rows = [...figures.rows()];
  expect([passes, figures.arePercentilesClose, rows.length]).toEqual([expectedPasses, true, 4]);
  for (const [bucket, row] of rows.entries()) {
    const own = numbers.slice(2000 * bucket, 2000 * (bucket + 1));
    expect([row.count, row.numbers.max]).toEqual([2000, Math.max(...own)]);
    for (const percent of [50, 95, 99])
      expect(Math.abs(row.numbers[`p${percent}`] / percentile(own, percent) - 1)).toBeLessThan(0.01);
  }
});

test('the chart splits by a field, shows what is outside the range, and keeps up with a half-written line', async () => {
  const path = scratch().file('a.log', `${LOG}${line(150, 'route=b took=4')}`);
  const engine = connectEngine();
  const log = await engine.openLog(path);
  const view = await engine.openView(log, 'NOT took=20ms', { from: START, until: START + SECOND });
  const grid = { from: START, step: 60 * SECOND, count: 3 };
  const chart = () => engine.call('countSeries', { view, grid, of: 'took', by: 'route' });
  const sums = ({ series }) => series.map(({ value, buckets }) => [value, ...buckets.map((each) => each?.sum)]);
  async function append(text) {
    const { bytes } = (await engine.indexed(log)).sources[0];
    appendFileSync(path, text);
    await eventually(() => expect(engine.state(log).sources[0].bytes).toBe(bytes + text.length));
  }
  const first = await chart();
  expect(sums(first)).toEqual([
    ['a', 4000, undefined, 5],
    ['b', undefined, undefined, 4],
    [undefined, undefined, undefined, 7],
  ]);
  const binOf = (number) => first.edges.findLastIndex((edge) => edge <= number);
  expect(first.heat[0]).toEqual(first.heat[0].map((_, bin) => Number(bin === binOf(1000) || bin === binOf(3000))));
  await append('0ms\n');
  expect(sums(await chart())[1]).toEqual(['b', undefined, undefined, 40]);
  await append(lines(line(70, 'route=b took=2ms')));
  expect(sums(await chart())[1]).toEqual(['b', undefined, 2, 40]);
});

test('a waterfall starts where the earliest work did, and shows each gap', async () => {
  const box = commandLine();
  const gateway = box.file('gateway.log', lines(line(5, 'done t=1 duration=4.5s'), line(6, 'other t=2')));
  const orders = box.file('orders.log', lines(line(1, 'load t=1 timeout=30s'), line(4, 'query t=1 took_ms=2500')));
  const steps = await (await open(gateway, orders)).waterfall({ query: 't=1' });
  expect(steps.map(({ source, at, gap, duration }) => [source, at, gap, duration])).toEqual([
    ['orders.log', 500, 0, null],
    ['orders.log', 3500, 3000, 2500],
    ['gateway.log', 4500, 1000, 4500],
  ]);
  expect(box.out('waterfall', gateway, orders, '-q', 't=1')).toMatch(/3500 +3000 +2500 +orders.log +·+━+● +query/);
  box.file('long.log', lines(...Array.from({ length: 2001 }, (_, n) => line(n, 'x'))));
  expect(box.run(['waterfall', 'long.log'])).toMatchObject({ status: 2, stderr: expect.stringMatching(/one request/) });
});
