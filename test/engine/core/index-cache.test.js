import {
  appendFileSync,
  closeSync,
  openSync,
  readFileSync,
  readdirSync,
  statSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BlockIndex } from '../../../electron/engine/core/index/block-index.ts';
import { knownEmptyBlocks } from '../../../electron/engine/core/index/empty-blocks.ts';
import { totalsOf } from '../../../electron/engine/core/index/totals.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { scratch } from '../../support/scratch.js';

const ENTRIES = 34_000;
const line = (timestamp, level = 'INFO ') => `${timestamp} ${level} ${'x'.repeat(1000)}\n`;
const LOG = line('2026-03-01 10:00:00').repeat(ENTRIES);

function open(path, options = {}) {
  const pool = new Pool(TASKS, 0, true);
  const run = vi.spyOn(pool, 'run');
  const source = new Source(path, options, pool);
  onTestFinished(() => source.close());
  return { source, bytesRead: () => run.mock.calls.reduce((sum, [task]) => sum + task.until - task.from, 0) };
}

/** The totals, and the share of the file that had to be read for them. */
async function index(path, options) {
  const { source, bytesRead } = open(path, options);
  const blocks = new BlockIndex(source);
  blocks.start();
  await blocks.whenIndexed(new AbortController().signal);
  return { ...totalsOf([blocks]), read: Math.round((100 * bytesRead()) / source.size) };
}

function overwrite(path, offset, text) {
  const { atime, mtime } = statSync(path);
  const fd = openSync(path, 'r+');
  writeSync(fd, text, offset);
  closeSync(fd);
  utimesSync(path, atime, mtime);
}

test('a file is indexed once, and after growth only its new part', async () => {
  const path = scratch().file('a.log', LOG);
  const first = await index(path);
  expect(first).toMatchObject({ entries: ENTRIES, read: 100 });
  expect(await index(path)).toEqual({ ...first, read: 0 });
  appendFileSync(path, `\tat the last entry\n${line('2026-03-01 11:00:00', 'ERROR')}`);
  const grown = await index(path);
  expect(grown).toMatchObject({ entries: ENTRIES + 1, lines: ENTRIES + 2, levels: { error: 1 } });
  expect(grown.read).toBeLessThan(2);

  const isEmpty = await knownEmptyBlocks(open(path).source, { query: 'level=error', range: null });
  expect([isEmpty(0), isEmpty(Math.floor(LOG.length / 2 ** 18))]).toEqual([true, false]);
});

test('one changed word is noticed, though size and modification time are as before', async () => {
  const path = scratch().file('a.log', LOG);
  await index(path);
  overwrite(path, 12_345 * line('2026-03-01 10:00:00').length + 20, 'ERROR');
  expect(await index(path)).toMatchObject({ levels: { error: 1 }, read: 100 });
});

test('a longer file of other content is not taken for the old one grown', async () => {
  const path = scratch().file('a.log', LOG);
  await index(path);
  writeFileSync(path, line('2026-03-01 10:00:00', 'WARN ').repeat(ENTRIES + 1));
  expect(await index(path)).toMatchObject({ levels: { warn: ENTRIES + 1 }, read: 100 });
});

test('another zone or year gives other times', async () => {
  const path = scratch().file('a.log', line('Mar  1 10:00:00 web1 app:').repeat(ENTRIES));
  const first = async (options) => new Date((await index(path, options)).first / 1000).toISOString();
  expect(await first({ year: 2024 })).toBe('2024-03-01T10:00:00.000Z');
  expect(await first({ year: 2021 })).toBe('2021-03-01T10:00:00.000Z');
  expect(await first({ year: 2021, zone: '+02:00' })).toBe('2021-03-01T08:00:00.000Z');
});

test('a cache with one bit wrong, or that cannot be written, does no harm', async () => {
  const { file, path } = scratch();
  const log = file('a.log', LOG);
  const first = await index(log);
  const cached = path(`.kerf/cache/index/${readdirSync(path('.kerf/cache/index'))[0]}`);
  const bytes = readFileSync(cached);
  bytes[bytes.length - 34] ^= 1;
  writeFileSync(cached, bytes);
  expect(await index(log)).toEqual(first);
  vi.stubEnv('KERF_HOME', log);
  expect(await index(log)).toEqual(first);
});
