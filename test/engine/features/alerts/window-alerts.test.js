import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readRules } from '../../../../electron/engine/features/alerts/read-rules.ts';
import { connectEngine, eventually } from '../../../support/engine.js';
import { scratch } from '../../../support/scratch.js';

const ANY_ERROR = { query: 'level=error', when: { kind: 'match' }, cooldown: 0 };
const error = (text) => `2026-03-01T10:00:00Z ERROR ${text}\n`;

const firedOnce = (engine, id, last) => eventually(() => expect(engine.state(id)).toMatchObject({ firings: 1, last }));

test('a source that is switched off raises no alert, and is not in the rule', async () => {
  const [box, engine] = [scratch(), connectEngine()];
  const paths = [box.file('a.log', error('old')), box.file('b.log', error('old'))];
  const spec = { ...ANY_ERROR, log: await engine.openLog(...paths), hidden: [0] };
  const { id } = await engine.call('startAlert', spec);
  appendFileSync(paths[0], error('hidden'));
  appendFileSync(paths[1], error('shown'));
  await firedOnce(engine, id, { count: 1, level: 'error', preview: 'shown' });

  await engine.call('changeReading', { log: spec.log, set: 1, wishes: { zone: 'Asia/Tokyo' } });
  const request = { ...spec, files: { paths } };
  const { rules } = readRules(await engine.call('draftRules', { rules: [request, request] }), box.folder, {});
  expect(rules).toMatchObject([
    { ...ANY_ERROR, sources: [paths[1]], parseOptions: { tz: 'Asia/Tokyo' } },
    { name: `${rules[0].name} (2)` },
  ]);
  await expect(engine.call('saveRules', { rules: [request], path: paths[0] })).rejects.toThrow(
    'it is the log being read',
  );
});

test.each(['windows-1252', 'shift_jis'])('reading a log as %s does not make its entries new', async (encoding) => {
  const [box, engine] = [scratch(), connectEngine()];
  const path = box.file('a.log', error('old').repeat(3));
  const log = await engine.openLog(path);
  const { id } = await engine.call('startAlert', { ...ANY_ERROR, log });
  await engine.call('changeReading', { log, set: 0, wishes: { encoding } });
  await engine.call('startAlert', { ...ANY_ERROR, log });
  appendFileSync(path, error('new'));
  await firedOnce(engine, id, { count: 1, preview: 'new' });
});

test.skipIf(process.platform === 'win32')(
  'what a command prints raises an alert, but makes no rules file',
  async () => {
    const [box, engine] = [scratch(), connectEngine()];
    const command = `tail -f '${box.file('a.log', error('old'))}'`;
    const { id: log } = await engine.call('openLog', { paths: [], commands: [command] });
    await eventually(async () => expect(await engine.allRows(await engine.openView(log))).toHaveLength(1));
    const { id } = await engine.call('startAlert', { ...ANY_ERROR, log });
    appendFileSync(box.path('a.log'), error('new'));
    await firedOnce(engine, id, { count: 1, preview: 'new' });
    const drafting = engine.call('draftRules', { rules: [{ ...ANY_ERROR, log, files: { paths: [] } }] });
    await expect(drafting).rejects.toThrow('A rules file cannot run a command');
  },
);

test.each([{ query: '(a' }, { cooldown: -1 }, { when: { kind: 'count', count: 0, within: 1 } }])(
  '%j is refused',
  async (change) => {
    const [box, engine] = [scratch(), connectEngine()];
    const log = await engine.openLog(box.file('a.log', error('old')));
    await expect(engine.call('startAlert', { ...ANY_ERROR, log, ...change })).rejects.toMatchObject({ kind: 'usage' });
  },
);

test.skipIf(process.platform === 'win32')('an alert outlives a command that ends and is started again', async () => {
  const [box, engine] = [scratch(), connectEngine()];
  const { id: log } = await engine.call('openLog', {
    paths: [],
    commands: [`cat '${box.file('a.log', error('old'))}'`],
  });
  await eventually(async () => expect(await engine.allRows(await engine.openView(log))).toHaveLength(1));
  const { id } = await engine.call('startAlert', { ...ANY_ERROR, log });
  for (const firings of [1, 2]) {
    await engine.call('controlStream', { log, set: 0, action: 'stop' });
    box.file('a.log', error(`run ${firings}`));
    await engine.call('controlStream', { log, set: 0, action: 'restart' });
    await eventually(() =>
      expect(engine.state(id)).toMatchObject({ firings, last: { count: 1, preview: `run ${firings}` } }),
    );
  }
});
