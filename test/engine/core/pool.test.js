import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { Source } from '../../../electron/engine/core/source/source.ts';
import { scratch } from '../../support/scratch.js';

vi.mock('../../../electron/engine/core/pool/thread-count.ts', () => ({ CORES: 2 }));

test('while the pool makes way, only urgent tasks run, and the others follow by themselves', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const pool = new Pool(TASKS, 0, true);
  const source = new Source(scratch().file('a.log', '2026-03-01 10:00:00 INFO a\n'), {}, pool);
  onTestFinished(() => source.close());
  const done = [];
  const run = (priority) =>
    source.tasks
      .run({ kind: 'index' }, 0, source.size, new AbortController().signal, priority)
      .then(() => done.push(priority));

  pool.pauseBackground();
  const background = run('background');
  await run('urgent');
  await run('urgent');
  expect(done).toEqual(['urgent', 'urgent']);
  vi.runAllTimers();
  await background;
  expect(done).toEqual(['urgent', 'urgent', 'background']);
});

test('a pool that would take every core leaves one worker idle for a moment when asked to', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const posts = vi.spyOn(Worker.prototype, 'postMessage');
  onTestFinished(() => (vi.useRealTimers(), posts.mockRestore()));
  const pool = new Pool(TASKS, 2, false);
  const source = new Source(scratch().file('a.log', '2026-03-01 10:00:00 INFO a\n'), {}, pool);
  onTestFinished(() => source.close());
  async function busyWorkers() {
    posts.mockClear();
    const { signal } = new AbortController();
    await Promise.all(Array.from({ length: 8 }, () => source.tasks.run({ kind: 'index' }, 0, source.size, signal)));
    return new Set(posts.mock.contexts).size;
  }

  // Until both have started.
  while ((await busyWorkers()) < 2) continue;
  pool.reserveCore();
  expect(await busyWorkers()).toBe(1);
  vi.runAllTimers();
  expect(await busyWorkers()).toBe(2);
});
