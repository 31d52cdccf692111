import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { connectEngine } from '../../support/engine.js';
import { scratch } from '../../support/scratch.js';

const LINE = '2026-03-01 10:00:00 INFO started\n';

test('a rotated set that is named newest first is marked at its newer files, and has one name', async () => {
  const box = scratch();
  const paths = ['app.log', 'app.log.1', 'app.log.10', 'app.log.2'].map((name) => box.file(name, name + LINE));
  const { name, sources } = await connectEngine().call('openLog', { paths });
  expect(name).toBe('app.log');
  expect(sources.map((source) => [source.name, source.followsRotation])).toEqual([
    ['app.log.10', false],
    ['app.log.2', true],
    ['app.log.1', true],
    ['app.log', true],
  ]);
});

function bundle() {
  const box = scratch();
  for (const name of ['web/a.log', 'web/b.txt', 'old/c.log']) box.file(`in/${name}`, LINE);
  box.file('out/.keep', '');
  spawnSync('tar', ['-czf', box.path('out/bundle.tar.gz'), '-C', box.path('in'), 'web', 'old']);
  return box;
}

async function namesIn(request) {
  const engine = connectEngine();
  const opened = await engine.call('openLog', request);
  const { sets } = opened.indexed === 1 ? opened : await engine.indexed(opened.id);
  return sets.map(({ name }) => name).sort();
}

test.each([
  [{ include: ['*.log'] }, ['old/c.log', 'web/a.log']],
  [{ exclude: ['old'] }, ['web/a.log', 'web/b.txt']],
  [{ include: ['web/*'], exclude: ['*.txt'] }, ['web/a.log']],
])('%j chooses among the members of a named archive', async (patterns, names) => {
  expect(await namesIn({ paths: [bundle().path('out/bundle.tar.gz')], ...patterns })).toEqual(names);
});

test('patterns that leave nothing of an archive say so; one found in a folder is taken whole', async () => {
  const box = bundle();
  const include = ['*.tar.gz'];
  await expect(namesIn({ paths: [box.path('out/bundle.tar.gz')], include })).rejects.toThrow('The patterns leave out');
  expect(await namesIn({ paths: [box.path('out')], include })).toHaveLength(3);
});
