import { expect, test, vi } from 'vitest';
import { connectEngine } from '../../../support/engine.js';
import { lines, scratch } from '../../../support/scratch.js';

const LOG = lines('2026-03-01T10:00:00Z INFO paid in 41ms', `2026-03-01T10:00:01Z INFO ${'a'.repeat(60)}!`);

test('a new field reaches open views and completion while the index stands', async () => {
  const box = scratch();
  const engine = connectEngine();
  const log = await engine.openLog(box.file('a.log', LOG));
  const { generation } = await engine.indexed(log);
  const view = await engine.openView(log, 'ms>40');
  expect(await engine.allRows(view)).toEqual([]);

  // An index that was started again would now never finish.
  vi.stubEnv('KERF_HOLD_INDEX', box.file('hold', ''));
  const state = await engine.call('changeExtraction', { log, extract: ['in (?<ms>\\d+)ms'] });
  expect(state).toMatchObject({ generation, indexed: 1, fields: [{ name: 'ms', numeric: true }] });
  expect((await engine.allRows(view)).map(({ fields }) => fields)).toEqual([[['ms', 41]]]);
  expect(await engine.call('listCompletions', { log, field: 'ms', typed: '' })).toEqual([{ text: '41', count: 1 }]);
});

test('an expression with an error changes nothing, and a preview that runs away is stopped', async () => {
  const engine = connectEngine();
  const log = await engine.openLog(scratch().file('a.log', LOG));
  await expect(engine.call('changeExtraction', { log, extract: ['(?<ms>'] })).rejects.toThrow('Cannot read');
  await expect(engine.call('previewExtraction', { log, expression: '(?<x>(a+)+)$' })).rejects.toThrow('was stopped');
  expect((await engine.indexed(log)).sets[0].wishes.extract).toBeUndefined();
});
