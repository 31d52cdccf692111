// Runs of blocks that the addon works through by itself, against the same tasks without it.
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { addon } from '../../../electron/engine/io/bytes/addon.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { runCount } from '../../../electron/engine/core/scan/scan-tasks.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { scratch } from '../../support/scratch.js';

const timestamp = (n) => new Date(Date.UTC(2026, 2, 1, 9, 50) + n * 97 - (n % 501 === 0 ? 5000 : 0)).toISOString();
const app = (n) => ['shop', 'mail', 'a-name-too-long-for-the-addon-to-remember'][n % 3];
const ms = (n) => (n * 7) % 100;

const WRITERS = {
  json: (n) =>
    `{"time":"${timestamp(n)}","level":"${n % 9 ? 'info' : 'error'}","app":"${app(n)}","ms":${ms(n)},"msg":"done"}`,
  access: (n) =>
    `10.0.${n % 251}.${n % 7} - ${n % 3 ? '-' : 'shop'} [01/Mar/2026:${timestamp(n).slice(11, 19)} +0000] "GET /${n} HTTP/1.1" ${n % 9 ? 200 : 503} ${ms(n)}`,
};
const QUERIES = {
  json: ['app=shop ms>=50', 'ms<10', 'app:remember ms!=0'],
  access: ['user=shop bytes>=50', 'status>=500'],
};
const ODDITIES = [
  (line) => `${line}\njava.lang.IllegalStateException: no\n\tat a.B.c(B.java:1) app=shop user=shop ms=70\nstray words`,
  (line) => `${line}\r`,
  (line) => `\x1b[1m${line}`,
  (line) => '\0'.repeat(40) + line,
  (line) => `${line} ${'x'.repeat(9000)}`,
  (line) => `\ufeff${line}`,
  (line) => line.slice(0, 50),
];

/** The last megabyte is never a plain run. */
function sourceOf(kind, blockBytes) {
  const line = (n) =>
    n % 1409 === 1408 ? ODDITIES[Math.floor(n / 1409) % ODDITIES.length](WRITERS[kind](n)) : WRITERS[kind](n);
  const text = Array.from({ length: 30_000 }, (_, n) => `${line(n)}\n`).join('');
  const source = new Source(
    scratch().file('a.log', text),
    { geometry: { blockBytes, entryBytes: 1 << 23 } },
    new Pool(TASKS, 0, true),
  );
  onTestFinished(() => source.close());
  return source;
}

/** Gives the task's result, and how many blocks the addon counted. */
function compare({ spec, size }, work) {
  const task = { ...work, spec, from: 0, until: size };
  const spy = vi.spyOn(addon(), 'countInBlocks');
  const result = runCount(task);
  const blocks = spy.mock.results.reduce((sum, { value }) => sum + value, 0);
  spy.mockRestore();
  vi.stubEnv('KERF_NATIVE', '0');
  expect(result).toEqual(runCount(task));
  vi.unstubAllEnvs();
  return { result, blocks };
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!addon() || process.platform === 'win32').each([
  ['json', 16_384],
  ['json', 5003],
  ['access', 16_384],
])('in a log of the format %s with blocks of %i bytes', (kind, blockBytes) => {
  test.each(QUERIES[kind])('the addon counts %s as JavaScript does', (query) => {
    const work = { kind: 'count', filter: { query, range: null } };
    const { result, blocks } = compare(sourceOf(kind, blockBytes), work);
    expect(result.reduce((sum, count) => sum + count)).toBeGreaterThan(2500);
    if (!query.startsWith('user')) expect(blocks).toBeGreaterThan(20);
  });
});

test.skipIf(!addon() || process.platform === 'win32')(
  'a run ends with the block in which it grew slow, so that a time limit need only cover that one',
  () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const { spec, size } = sourceOf('json', 16_384);
    const task = { kind: 'count', filter: { query: 'app~/too-long/', range: null }, spec, from: 0, until: size };
    const { countInBlocks } = addon();
    const spy = vi.spyOn(addon(), 'countInBlocks').mockImplementation((...args) => {
      const [callback, counts] = args.splice(-2);
      const slowCallback = (...request) => {
        const result = callback(...request);
        vi.advanceTimersByTime(1000);
        return result;
      };
      return countInBlocks(...args, slowCallback, counts);
    });
    onTestFinished(() => spy.mockRestore());
    const result = runCount(task);
    expect(Math.max(...spy.mock.results.map(({ value }) => value))).toBe(1);
    vi.stubEnv('KERF_NATIVE', '0');
    expect(result).toEqual(runCount(task));
  },
);
