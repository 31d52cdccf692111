import { expect, test, vi } from 'vitest';
import { connectEngine } from '../../../support/engine.js';
import { scratch } from '../../../support/scratch.js';

async function openWithoutHome() {
  const box = scratch();
  // Not even root can make a folder below a file.
  vi.stubEnv('KERF_HOME', `${box.file('file', '')}/home`);
  const engine = connectEngine();
  return { engine, log: await engine.openLog(box.file('a.log', '2026-03-01 10:00:00 INFO took 5\n')) };
}

test('where nothing can be stored, choices still take effect, and that is said once', async () => {
  const { engine, log } = await openWithoutHome();
  const { first } = await engine.call('changeReading', { log, set: 0, wishes: { zone: 'Europe/Berlin' } });
  expect(first).toBe(Date.UTC(2026, 2, 1, 9) * 1000);
  const { fields } = await engine.call('changeExtraction', { log, extract: ['took (?<ms>\\d+)'] });
  expect(fields.map(({ name }) => name)).toEqual(['ms']);
  expect(await engine.call('changeSettings', { theme: 'dark' })).toMatchObject({ theme: 'dark' });
  expect(await engine.call('takeStoreWarnings', null)).toEqual([expect.stringContaining('KERF_HOME')]);
});

test('what exists only by being stored fails, with the way out', async () => {
  const { engine, log } = await openWithoutHome();
  await expect(engine.call('addBookmark', { log, position: { source: 0, offset: 0 } })).rejects.toThrow('KERF_HOME');
  await expect(engine.call('writeSampleLog', null)).rejects.toThrow('KERF_HOME');
});
