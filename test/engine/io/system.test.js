// The system lets Kerf down: threads that die or never start, and file numbers too large for a double.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { launchEngine } from '../../../electron/engine/api/window/launch-engine.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { isSameFile, statsAt } from '../../../electron/engine/io/system/file-identity.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { EngineClient } from '../../../shared/api/client.ts';
import { KERF, commandLine } from '../../support/command.js';
import { longLog } from '../../support/read-path.js';
import { scratch } from '../../support/scratch.js';

const system = vi.hoisted(() => ({ workers: [], refusesThreads: false, inodes: new Map() }));

vi.mock('node:worker_threads', async (original) => {
  const threads = await original();
  const { fileURLToPath } = await import('node:url');
  class Worker extends threads.Worker {
    constructor(path, options) {
      if (system.refusesThreads) throw Object.assign(new Error('EAGAIN'), { code: 'ERR_WORKER_INIT_FAILED' });
      super(fileURLToPath(new URL(`../../../dist/node/${path.split(/[\\/]/).at(-1)}`, import.meta.url)), options);
      system.workers.push(this);
    }
  }
  return { ...threads, Worker };
});

vi.mock('node:fs', async (original) => {
  const fs = await original();
  function statSync(path, options) {
    const [ino, dev = 1n] = system.inodes.get(path) ?? [];
    return ino === undefined
      ? fs.statSync(path, options)
      : options.bigint
        ? { dev, ino }
        : { dev: Number(dev), ino: Number(ino) };
  }
  return { ...fs, statSync };
});

function countWith(pool) {
  const source = new Source(scratch().file('a.log', longLog(100)), {}, pool);
  onTestFinished(async () => {
    system.refusesThreads = true;
    await Promise.all(system.workers.splice(0).map((worker) => worker.terminate()));
    system.refusesThreads = false;
    source.close();
  });
  const work = (query) => ({ kind: 'count', filter: { query, range: null } });
  return async (query = 'step') => [
    ...(await source.tasks.run(work(query), 0, Infinity, new AbortController().signal)),
  ];
}

test('a worker that dies fails its task with a message, and is replaced', async () => {
  const count = countWith(new Pool(TASKS, 1, false));
  expect(await count()).toEqual([100]);
  const stuck = count(String.raw`/(.+)+\n\n/`);
  void system.workers.at(-1).terminate();
  await expect(stuck).rejects.toThrow(/A worker stopped.*Try again/);
  expect(await count()).toEqual([100]);
});

test('where no thread can be started, the work is done without', async () => {
  system.refusesThreads = true;
  expect(await countWith(new Pool(TASKS, 2, false))()).toEqual([100]);
});

test('an engine that dies fails its calls, and the next window gets a new one', async () => {
  scratch();
  const engine = launchEngine(console.error);
  onTestFinished(() => engine.stop());
  const client = new EngineClient(engine.connect());
  await client.call('readSettings', null);
  const worker = system.workers.at(-1);
  void worker.terminate();
  await once(worker, 'exit');
  await expect(client.call('readSettings', null)).rejects.toThrow(/connection/);
  expect(await new EngineClient(engine.connect()).call('listFormats', null)).not.toHaveLength(0);
});

test('files whose 64-bit numbers are neighbours are distinguished', () => {
  const ino = 0x0123_0000_0000_7000n;
  system.inodes
    .set('a', [ino])
    .set('link', [ino, 0x7654_3210_0000_0001n])
    .set('b', [ino + 1n]);
  expect(isSameFile(statsAt('a'), statsAt('b'))).toBe(false);
  expect(isSameFile(statsAt('a'), statsAt('link'))).toBe(true);
});

test.each([
  ['serve', '', '--port', '0'],
  ['slice', ''],
  ['info', ''],
])('%s refuses an empty path', (...args) => {
  const { status, stderr } = commandLine().run(args, { timeout: 30_000 });
  expect(status).toBeGreaterThan(0);
  expect(stderr).toMatch(/empty path|no such file/);
});

/** Runs a command on a log that is worth a worker and a cached index. */
function runUnder(limit, ...args) {
  const box = scratch();
  const path = box.file('a.log', '2026-03-01T10:00:00Z INFO step\n'.repeat(1_200_000));
  const script = `trap "" XFSZ; ulimit ${limit}; exec "$@"`;
  return {
    ...box,
    ...spawnSync('sh', ['-c', script, 'sh', process.execPath, KERF, ...args, path], { encoding: 'utf8' }),
  };
}

test.runIf(process.platform === 'linux')('no worker is started where its addresses would be refused', () => {
  expect(runUnder('-v 1500000', 'slice', '-q', 'step', '--count')).toMatchObject({ status: 0, stdout: '1200000\n' });
});

test.skipIf(process.platform === 'win32')('an index that finds no disk space in the cache leaves nothing there', () => {
  const { stdout, path } = runUnder('-f 2', 'info', '--json');
  expect(JSON.parse(stdout).entries).toBe(1_200_000);
  expect(readdirSync(path('.kerf/cache/index'))).toEqual([]);
});
