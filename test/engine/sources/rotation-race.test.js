// A file is listed, then opened. Here logrotate moves it in between, which real timing does only now and then.
import { renameSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { connectEngine, eventually } from '../../support/engine.js';
import { scratch } from '../../support/scratch.js';

const beforeOpening = vi.hoisted(() => new Map());

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const openSync = (path, ...rest) => {
    const action = beforeOpening.get(path);
    beforeOpening.delete(path);
    action?.();
    return fs.openSync(path, ...rest);
  };
  return { ...fs, openSync };
});

test('a rotation that is renamed just before it is opened is read under its new name', async () => {
  const { file, path } = scratch();
  file('logs/a.log', '2026-03-01T10:00:01Z INFO live\n');
  const engine = connectEngine();
  const log = await engine.openLog(path('logs'));
  file('waiting', '2026-03-01T10:00:00Z INFO rotated\n');
  beforeOpening.set(path('logs/a.log.1'), () => renameSync(path('logs/a.log.1'), path('logs/a.log.2')));
  renameSync(path('waiting'), path('logs/a.log.1'));
  await eventually(() => expect(engine.state(log).entries).toBe(2));
  expect(beforeOpening.size).toBe(0);
  expect(JSON.stringify(engine.state(log))).not.toContain('a.log.1');
});
