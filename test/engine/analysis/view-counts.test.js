// The timeline and the fields of a view against naive counts, with blocks as small as one byte.
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SourceTasks } from '../../../electron/engine/core/source/source-tasks.ts';
import { LEVELS } from '../../../shared/entry/level.ts';
import { connectEngine, eventually } from '../../support/engine.js';
import {
  SECOND,
  START,
  blockSizes,
  isInRange,
  arbitraryLog,
  arbitraryQuery,
  arbitraryRange,
} from '../../support/arbitrary-logs.js';
import { countEach, percentile } from '../../support/naive-counts.js';
import { scratch } from '../../support/scratch.js';
import { runs } from '../../support/soak.js';

const FIELDS = ['user', 'level', 'took'];
const SMALL_BLOCKS = { geometry: { blockBytes: 1024, entryBytes: 1 << 20 } };

const line = (seconds, text = 'x', level = 'INFO') =>
  `${new Date(START / 1000 + seconds * 1000).toISOString()} ${level} ${text}\n`;
const lines = (from, until, textOf = (n) => `user=u${n % 3}`) =>
  Array.from({ length: until - from }, (_, n) => line(from + n, textOf(from + n))).join('');
const sum = (counts) => counts.reduce((total, count) => total + count, 0);
const pairsOf = ({ top }) => top.map(({ value, count }) => [value, count]);

const timelineOf = (engine, view, request, options) =>
  engine.call('countTimeline', { view, span: null, mostBuckets: 100, zoneOffset: 0, ...request }, options);

function expectTimeline(timeline, entries, matching) {
  const { from, step, count } = timeline;
  const inBuckets = (list) =>
    Array.from(
      { length: count },
      (_, n) =>
        list.filter((entry) => isInRange(entry, { from: from + n * step, until: from + (n + 1) * step })).length,
    );
  const byLevel = (list) =>
    [null, ...LEVELS]
      .map((level) => inBuckets(list.filter((entry) => entry.level === level)))
      .map((counts) => (sum(counts) > 0 ? counts : []));
  expect(timeline.matchLevels).toEqual(matching ? byLevel(matching) : undefined);
  expect(timeline).toMatchObject({
    exact: true,
    levels: byLevel(entries),
    matches: matching && inBuckets(matching),
    earlier: entries.filter((entry) => isInRange(entry, { until: from })).length,
    later: entries.filter((entry) => isInRange(entry, { from: from + count * step })).length,
  });
}

function expectFields(fields, matching) {
  for (const { name, top, entries, counted, distinct, floor, distribution } of fields) {
    const values = matching.map((entry) => entry[name] ?? undefined).filter((value) => value !== undefined);
    const truth = countEach(values.map(String));
    expect(new Map(top.map(({ value, count }) => [String(value), count]))).toEqual(truth);
    expect([entries, counted, distinct, floor]).toEqual([matching.length, values.length, truth.size, 0]);
    if (name !== 'took' || values.length === 0) continue;
    const { edges } = distribution;
    const bins = edges
      .slice(1)
      .map((edge, bin) => values.filter((value) => value >= edges[bin] && value < edge).length);
    const [min, p50, p95, max] = [0, 50, 95, 100].map((percent) => percentile(values, percent));
    expect(distribution).toMatchObject({ sum: sum(values), min, p50, p95, max, bins, exact: true });
  }
}

const zoomedSpan = fc
  .tuple(fc.integer({ min: -5, max: 40 }), fc.integer({ min: 1, max: 40 }))
  .map(([from, length]) => ({ from: START + from * SECOND, until: START + (from + length) * SECOND }));
const requests = fc.array(
  fc.record({ span: fc.option(zoomedSpan, { freq: 2 }), mostBuckets: fc.constantFrom(2, 10, 200) }),
  { minLength: 1, maxLength: 3 },
);

test('any view is counted as a naive count would, whatever was asked before', async () => {
  const box = scratch();
  let files = 0;
  const property = fc.asyncProperty(
    arbitraryLog(),
    blockSizes,
    fc.option(arbitraryQuery, { freq: 3 }),
    arbitraryRange,
    requests,
    async ({ text, entries }, geometry, query, range, asked) => {
      const engine = connectEngine({ geometry });
      const log = await engine.openLog(box.file(`${files++}.log`, text));
      fc.pre(engine.state(log).sources[0].timed);
      const view = await engine.openView(log, query?.text, range);
      const matching = entries.filter((entry) => isInRange(entry, range) && (query?.passes(entry) ?? true));
      for (const [index, request] of asked.entries()) {
        const timeline = await timelineOf(engine, view, request);
        expectTimeline(timeline, entries, query && matching);
        expect(await engine.call('countLevels', { view })).toEqual({
          error: matching.filter(({ level }) => level === 'error' || level === 'fatal').length,
          warn: matching.filter(({ level }) => level === 'warn').length,
        });
        if (!request.span) expect(timeline.earlier + timeline.later).toBe(0);
        expectFields(await engine.call('countFields', { view, fields: FIELDS.slice(0, 1 + index) }), matching);
      }
      await engine.call('closeLog', { log });
    },
  );
  await fc.assert(property, { seed: 55, numRuns: runs(50) });
});

test('counts follow a log that is written in pieces cut anywhere', async () => {
  const box = scratch();
  let files = 0;
  const head = lines(-40, -10, () => 'x');
  const headEntries = Array.from({ length: 30 }, (_, n) => ({
    time: START + (n - 40) * SECOND,
    level: 'info',
    texts: ['x'],
  }));
  const logs = arbitraryLog().filter(({ text }) => text.startsWith('2026'));
  const property = fc.asyncProperty(
    logs,
    fc.constantFrom(61, 256),
    fc.array(fc.nat(100), { minLength: 2, maxLength: 3 }),
    async ({ text, entries }, blockBytes, cuts) => {
      const engine = connectEngine({ geometry: { blockBytes, entryBytes: 1 << 20 } });
      const path = box.file(`${files++}.log`, head);
      const log = await engine.openLog(path);
      const view = await engine.openView(log, 'level>=info');
      const bytes = Buffer.from(text);
      const span = { from: START - 60 * SECOND, until: START + 140 * SECOND };
      let [written, timeline, fields] = [0];
      for (const percent of [...cuts.sort((a, b) => a - b), 100]) {
        appendFileSync(path, bytes.subarray(written, (written = Math.floor((bytes.length * percent) / 100))));
        await eventually(() => expect(engine.state(log).sources[0].bytes).toBe(head.length + written));
        timeline = await timelineOf(engine, view, { span, mostBuckets: 20 });
        fields = await engine.call('countFields', { view, fields: FIELDS });
      }
      const all = [...headEntries, ...entries];
      const matching = all.filter(({ level }) => level !== 'debug');
      expectTimeline(timeline, all, matching);
      expectFields(fields, matching);
      await engine.call('closeLog', { log });
    },
  );
  await fc.assert(property, { seed: 56, numRuns: runs(10, 3) });
});

/** Gives a function that says how many bytes were read for counts since it was last called. */
function watchReading() {
  const spy = vi.spyOn(SourceTasks.prototype, 'run');
  onTestFinished(() => spy.mockRestore());
  return () => {
    const calls = spy.mock.calls.filter(([{ kind }]) => kind === 'buckets' || kind === 'values');
    spy.mockClear();
    return sum(calls.map(([, from, until]) => until - from));
  };
}

test('the timeline reads only blocks that straddle buckets, and growth only what is new', async () => {
  const engine = connectEngine(SMALL_BLOCKS);
  const text = lines(0, 3000);
  const path = scratch().file('a.log', text);
  const log = await engine.openLog(path);
  const view = await engine.openView(log);
  const bytesRead = watchReading();
  await engine.indexed(log);
  expect((await timelineOf(engine, view, { mostBuckets: 6 })).levels[3]).toEqual([600, 600, 600, 600, 600]);
  expect(bytesRead()).toBeLessThan(7 * 1024);
  await engine.call('countFields', { view, fields: ['user'] });
  expect(bytesRead()).toBe(text.length);

  appendFileSync(path, lines(3000, 3003));
  await eventually(() => expect(engine.state(log).entries).toBe(3003));
  expect((await timelineOf(engine, view, { mostBuckets: 6 })).levels[3]).toEqual([600, 600, 600, 600, 600, 3]);
  const [user] = await engine.call('countFields', { view, fields: ['user'] });
  expect(pairsOf(user)).toEqual([
    ['u0', 1001],
    ['u1', 1001],
    ['u2', 1001],
  ]);
  expect(bytesRead()).toBeLessThan(3 * 1024);

  writeFileSync(
    path,
    lines(0, 2, () => 'user=new'),
  );
  await eventually(() => expect(engine.state(log).entries).toBe(2));
  expect(sum((await timelineOf(engine, view)).levels[3])).toBe(2);
  expect(pairsOf((await engine.call('countFields', { view, fields: ['user'] }))[0])).toEqual([['new', 2]]);
});

test('a cancelled count loses and doubles nothing', async () => {
  const engine = connectEngine(SMALL_BLOCKS);
  const view = await engine.openView(await engine.openLog(scratch().file('a.log', lines(0, 3000))));
  const { run } = SourceTasks.prototype;
  let [controller, tasks] = [null, 0];
  const spy = vi.spyOn(SourceTasks.prototype, 'run').mockImplementation(function (work, ...rest) {
    if (work.kind !== 'index' && ++tasks === 4) controller.abort();
    return run.call(this, work, ...rest);
  });
  onTestFinished(() => spy.mockRestore());
  const cancelled = (ask) => {
    [controller, tasks] = [new AbortController(), 0];
    return expect(ask({ signal: controller.signal })).rejects.toMatchObject({ kind: 'cancelled' });
  };
  await cancelled((options) => engine.call('countFields', { view, fields: ['user'] }, options));
  const [user, level] = await engine.call('countFields', { view, fields: ['user', 'level'] });
  expect([user.top.map(({ count }) => count), pairsOf(level)]).toEqual([[1000, 1000, 1000], [['info', 3000]]]);
  await cancelled((options) => timelineOf(engine, view, {}, options));
  expect((await timelineOf(engine, view)).levels[3]).toEqual(Array(100).fill(30));
});

test.each([
  ['first', 0],
  ['in the middle', 150],
  ['last', 300],
])('a 1970 timestamp that comes %s is set aside', async (_position, at) => {
  for (const options of [SMALL_BLOCKS, {}]) {
    const engine = connectEngine(options);
    const log = await engine.openLog(
      scratch().file('a.log', `${lines(0, at)}1970-01-01T00:00:00.000Z INFO x\n${lines(at, 300)}`),
    );
    await engine.indexed(log);
    const timeline = await timelineOf(engine, await engine.openView(log));
    expect(timeline).toMatchObject({
      from: START,
      step: 5 * SECOND,
      count: 60,
      earlier: 1,
      later: 0,
      whole: { from: 0 },
    });
  }
});

test('a time that only the index can find is waited for, and partial answers say that they are', async () => {
  const box = scratch();
  const hold = box.file('hold', '');
  vi.stubEnv('KERF_HOLD_INDEX', hold);
  onTestFinished(() => vi.unstubAllEnvs());
  const engine = connectEngine();
  const log = await engine.openLog(box.file('a.log', lines(0, 3) + line(-500) + lines(3, 2000)));
  const partial = [];
  const onProgress = ({ soFar }) => (partial.push(soFar.exact), rmSync(hold, { force: true }));
  const timeline = await timelineOf(engine, await engine.openView(log), {}, { onProgress });
  expect([partial[0], timeline.earlier, sum(timeline.levels[3])]).toEqual([false, 0, 2001]);
});

test('a burst does not push the quiet hours around it off the timeline', async () => {
  const engine = connectEngine(SMALL_BLOCKS);
  const log = await engine.openLog(scratch().file('a.log', line(-40_000) + lines(0, 500) + line(90_000)));
  const timeline = await timelineOf(engine, await engine.openView(log));
  expect([timeline.earlier, sum(timeline.levels[3]), timeline.later]).toEqual([0, 502, 0]);
});

test('a source that is switched off is not counted', async () => {
  const [box, engine] = [scratch(), connectEngine(SMALL_BLOCKS)];
  const log = await engine.openLog(box.file('a.log', lines(0, 100)), box.file('b.log', lines(50, 250)));
  for (const [hidden, sources] of [
    [
      [],
      [
        ['b.log', 200],
        ['a.log', 100],
      ],
    ],
    [[1], [['a.log', 100]]],
    [[0], [['b.log', 200]]],
  ]) {
    const { id: view } = await engine.call('openView', { log, query: '', range: null, hidden });
    expect(pairsOf((await engine.call('countFields', { view, fields: ['source'] }))[0])).toEqual(sources);
    const timeline = await timelineOf(engine, view, { span: { from: START, until: START + 300 * SECOND } });
    expect(sum(timeline.levels[3])).toBe(sum(sources.map(([, count]) => count)));
  }
});

test('in a grouped view a request is one match, and all its entries give fields', async () => {
  const engine = connectEngine(SMALL_BLOCKS);
  const textOf = (n) => `id=r${n >> 1} step=${n % 2 ? 'end' : 'start'}${n % 20 === 1 ? ' boom' : ''}`;
  const log = await engine.openLog(scratch().file('a.log', lines(0, 200, textOf)));
  const { id: view } = await engine.call('openView', { log, query: 'boom', range: null, grouping: { by: ['id'] } });
  expect((await timelineOf(engine, view, { mostBuckets: 4 })).matches).toEqual([3, 3, 3, 1]);
  const [step] = await engine.call('countFields', { view, fields: ['step'] });
  expect(pairsOf(step)).toEqual([
    ['end', 10],
    ['start', 10],
  ]);
});
