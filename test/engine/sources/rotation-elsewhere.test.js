// Rotation to other folders and unfamiliar names. The tests say when the files are polled, and move the clock.
import { appendFileSync, copyFileSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readRange } from '../../../electron/engine/io/bytes/extent.ts';
import { SourceSet } from '../../../electron/engine/sources/source-set/source-set.ts';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { isNamedAfter } from '../../../shared/source/rotated-names.ts';
import { commandLine } from '../../support/command.js';
import { eventually } from '../../support/engine.js';
import { BANNER, DESTINATIONS, SCHEMES, compress, numbered, numbersIn, range, rotate } from '../../support/rotate.js';
import { scratch } from '../../support/scratch.js';

/** `files` are there from the start. */
async function following(source, files) {
  const box = scratch();
  for (const [name, text] of Object.entries(files)) utimesSync(box.file(`site/${name}`, text), 1e9, 1e9);
  // File times are coarser than the clock, so it starts a little behind them.
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 50 });
  onTestFinished(() => void vi.useRealTimers());
  const setup = { pool: new Pool(TASKS, 0, true), overridesFor: () => ({}), watches: true };
  const sourceSet = await SourceSet.open({ paths: [box.path(`site/${source}`)] }, setup, new AbortController().signal);
  onTestFinished(() => sourceSet.close());
  async function refresh(milliseconds = 0) {
    vi.setSystemTime(Math.max(Date.now() + milliseconds, vi.getRealSystemTime() - 50));
    await sourceSet.refresh();
  }
  /** Refreshes until every timeout has passed, and gives each log's text, oldest file first. */
  async function finalTexts() {
    for (const milliseconds of [0, 1100, 2100, 2100]) await refresh(milliseconds);
    const texts = {};
    for (const { set, source: own } of sourceSet.slots.all.toSorted((a, b) => a.contentId - b.contentId))
      texts[set.name] = (texts[set.name] ?? '') + Buffer.from(readRange(own.spec.extent, 0, own.size));
    return texts;
  }
  const path = (name) => box.path(`site/${name}`);
  return {
    path,
    file: (name, text) => box.file(`site/${name}`, text),
    log: path('logs/app.log'),
    sourceSet,
    refresh,
    finalTexts,
  };
}

describe.each(['logs', 'logs/app.log', 'logs/*.log', 'logs/**/*'])('following %s', (source) => {
  test.each(SCHEMES)('$method to $destination, compressed: $compresses', async ({ destination, ...how }) => {
    const { log, sourceSet, refresh, finalTexts } = await following(source, { 'logs/app.log': numbered(0, 20) });
    for (const n of [1, 2]) {
      const [before, after] = [numbered(20 * n, 20 * n + 10), numbered(20 * n + 10, 20 * n + 20)];
      rotate(log, DESTINATIONS[destination](n), { ...how, before, after });
      await refresh();
    }
    expect(await finalTexts()).toEqual({ 'app.log': numbered(0, 60) });
    expect(sourceSet.warnings.all).toEqual([]);
  });

  test.each(['create', 'copytruncate'])(
    'a generation that came and went between two refreshes, by %s',
    async (method) => {
      const { log, finalTexts } = await following(source, { 'logs/app.log': numbered(0, 10), 'logs/old/.keep': '' });
      for (const n of [1, 2])
        rotate(log, `old/app.log-177235920${n}`, { method, compresses: true, after: numbered(10 * n, 10 * n + 10) });
      const numbers = numbersIn(Object.values(await finalTexts()).join(''));
      expect(numbers.sort((a, b) => a - b)).toEqual(range(0, 30));
    },
  );
});

test.each(Object.keys(DESTINATIONS))('each step of a copy to %s is seen, and it is compressed later', async (to) => {
  const { log, file, refresh, finalTexts } = await following('logs', { 'logs/app.log': numbered(0, 300) });
  const copy = file(`logs/${DESTINATIONS[to](1)}`, '');
  const steps = [
    () => appendFileSync(copy, numbered(0, 100)),
    () => appendFileSync(copy, numbered(100, 300)),
    () => truncateSync(log),
    () => appendFileSync(log, numbered(300, 310)),
    () => compress(copy),
  ];
  for (const step of steps) {
    await refresh();
    step();
  }
  expect(await finalTexts()).toEqual({ 'app.log': numbered(0, 310) });
});

test('a copy that lacks the last lines of its original is still its copy', async () => {
  const { log, path, refresh, finalTexts } = await following('logs', { 'logs/app.log': numbered(0, 300) });
  copyFileSync(log, path('logs/monday.txt'));
  appendFileSync(log, numbered(300, 301));
  await refresh();
  writeFileSync(log, numbered(301, 302));
  expect(await finalTexts()).toEqual({ 'app.log': numbered(0, 300) + numbered(301, 302) });
});

test.each([false, true])('a log that was only seen empty is read from its copy, compressed: %s', async (compresses) => {
  const { log, finalTexts } = await following('logs/app.log', {
    'logs/app.log': '',
    'logs/old/app.log.2': numbered(90, 99),
  });
  rotate(log, 'old/app.log.1', { method: 'copytruncate', compresses, before: numbered(0, 5) });
  expect(await finalTexts()).toEqual({ 'app.log': numbered(0, 5) });
});

test.each([0, 3])('a log only seen with its banner is read from its copy, and %i lines follow', async (lines) => {
  const { log, refresh, sourceSet, finalTexts } = await following('logs/app.log', { 'logs/app.log': BANNER });
  await refresh();
  const after = BANNER + numbered(5, 5 + lines);
  rotate(log, 'old/app.log.1', { method: 'copytruncate', before: numbered(0, 5), after });
  expect(numbersIn((await finalTexts())['app.log']).toSorted()).toEqual(range(0, 5 + lines));
  expect(sourceSet.warnings.all).toEqual([]);
});

test('a copy that is out of reach is reported', async () => {
  const { log, sourceSet, finalTexts } = await following('logs/app.log', { 'logs/app.log': numbered(0, 20) });
  rotate(log, '../../far/app.log.1', { method: 'copytruncate', before: numbered(20, 25), after: numbered(25, 30) });
  expect(await finalTexts()).toEqual({ 'app.log': numbered(25, 30) });
  expect(sourceSet.warnings.all.at(-1).message).toMatch(/no copy of what app\.log held.*may be lost/);
});

test.each([
  ['kept.txt', 20],
  ['kept.txt', 3000],
  ['web2/app.log', 3000],
])('a copy named %s of %i lines whose original stays is left out, with a warning', async (name, lines) => {
  const text = numbered(0, lines);
  const { file, sourceSet, finalTexts } = await following('logs', { 'logs/app.log': text });
  const copy = file(`logs/${name}`, text);
  expect(await finalTexts()).toEqual({ 'app.log': text });
  expect(sourceSet.warnings.all).toEqual([
    {
      code: 'duplicate-skipped',
      message: expect.stringContaining(`${name} holds only what app.log does`),
      data: { source: name, original: 'app.log' },
    },
  ]);
  appendFileSync(copy, numbered(lines, lines + 1));
  expect(await finalTexts()).toEqual({ 'app.log': text, [name]: numbered(0, lines + 1) });
});

describe('logs that begin alike', () => {
  test.each(['other.log', 'web2/app.log', 'app-2.log'])('a new %s is read whole', async (name) => {
    const { file, refresh, finalTexts } = await following('logs', { 'logs/app.log': BANNER + numbered(0, 20) });
    const other = file(`logs/${name}`, BANNER);
    await refresh();
    expect((await finalTexts())[name]).toBe(BANNER);
    appendFileSync(other, numbered(20, 30));
    expect(await finalTexts()).toEqual({ 'app.log': BANNER + numbered(0, 20), [name]: BANNER + numbered(20, 30) });
  });

  test("another instance's log is read although it holds just the same start-up text", async () => {
    const text = 'Loading the modules of the application\n'.repeat(20);
    const { file, sourceSet, finalTexts } = await following('logs', { 'logs/web1/app.log': text });
    file('logs/web2/app.log', text);
    expect(await finalTexts()).toEqual({ 'web1/app.log': text, 'web2/app.log': text });
    expect(sourceSet.warnings.all).toEqual([]);
  });

  test('one that appears at a rotation is not taken for the copy', async () => {
    const { log, file, finalTexts } = await following('logs', { 'logs/app.log': BANNER });
    rotate(log, 'old/app.log.1', { method: 'copytruncate', before: numbered(0, 5) });
    file('logs/other.log', BANNER + numbered(5, 10));
    expect(await finalTexts()).toEqual({
      'app.log': BANNER + numbered(0, 5),
      'other.log': BANNER + numbered(5, 10),
    });
  });

  test('two that are truncated together stay apart', async () => {
    const { log, file, finalTexts } = await following('logs', {
      'logs/app.log': `${BANNER}x\n`,
      'logs/b.log': BANNER + numbered(0, 1),
    });
    writeFileSync(log, BANNER + numbered(0, 2));
    file('logs/b.log', `${BANNER}x\ny\n`);
    expect(await finalTexts()).toEqual({ 'app.log': BANNER + numbered(0, 2), 'b.log': `${BANNER}x\ny\n` });
  });

  test.each([
    ['longer', BANNER, BANNER + numbered(0, 5)],
    ['shorter', BANNER + numbered(0, 5), BANNER],
    ['equal', BANNER, BANNER],
  ])('a %s neighbour is not read in place of a copy that is missing', async (_, own, other) => {
    const files = { 'logs/app.log': own, 'logs/other.log': other, 'web2/app.log': '', 'web2/app.log.1': own };
    const { log, sourceSet, finalTexts } = await following('logs/app.log', files);
    writeFileSync(log, numbered(100, 101));
    expect(await finalTexts()).toEqual({ 'app.log': numbered(100, 101) });
    expect(sourceSet.warnings.all.at(-1).message).toContain('may be lost');
  });
});

test('names that indicate a rotation', () => {
  const isRotation = (name) => isNamedAfter(name, 'app.log');
  const rotations = [
    'app.log-1772359200.gz',
    'app.log_w09',
    'app.log.gz',
    'app_1772359200.log',
    'app.1.log',
    'app.log~',
  ];
  expect(rotations.filter(isRotation)).toEqual(rotations);
  expect(['app.log', 'app-2.log', 'app-errors.log', 'app.log.lock', 'app.logger.1'].filter(isRotation)).toEqual([]);
});

test.each(['logs', 'logs/app.log'])('kerf slice -f %s prints each line once, in order', async (source) => {
  const { file, start } = commandLine();
  const log = file('logs/app.log', numbered(0, 20));
  const running = start('slice', source, '-f');
  const prints = (count) => eventually(() => expect(numbersIn(running.stdout)).toEqual(range(0, count)));
  await prints(20);
  const how = { method: 'copytruncate', compresses: true, before: numbered(20, 30), after: numbered(30, 40) };
  rotate(log, 'old/app.log-1772359200', how);
  await prints(40);
  expect(running.stderr).toBe('');
});
