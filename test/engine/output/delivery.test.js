// Batching, retries, failover and the position file, over a destination that knows nothing of them.
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { TASKS } from '../../../electron/engine/api/tasks.ts';
import { Pool } from '../../../electron/engine/core/pool/pool.ts';
import { forwardBatches } from '../../../electron/engine/output/delivery/forward-batches.ts';
import { Position } from '../../../electron/engine/output/delivery/position.ts';
import { Sender } from '../../../electron/engine/output/delivery/sender.ts';
import { ConfigurationError } from '../../../electron/engine/output/destinations/base/destination.ts';
import { loadDestinations } from '../../../electron/engine/output/destinations/schemes.ts';
import { readerFor } from '../../../electron/engine/output/writers/write-slice.ts';
import { selectEntries } from '../../../electron/engine/query/select/select-entries.ts';
import { SourceSet } from '../../../electron/engine/sources/source-set/source-set.ts';

const lines = (...messages) => messages.map((message) => `2026-03-01T10:00:00Z INFO ${message}\n`).join('');
const refuse = () => Promise.reject(new Error('it is down'));

/** `answer` gets the number of the attempt, from 1, and acknowledges the batch by resolving. */
function fakeDestination(name, answer = () => {}) {
  const attempts = [];
  return {
    url: `fake://${name}`,
    usesTls: false,
    attempts,
    encode: (entry) => entry.message,
    async send(batch) {
      attempts.push([...batch.messages()].map(String));
      await answer(attempts.length);
      return {};
    },
    disconnect() {},
  };
}

function logWith(text) {
  const folder = mkdtempSync(join(tmpdir(), 'kerf-delivery-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'app.log');
  const positionPath = join(folder, 'position.json');
  writeFileSync(path, text);

  async function forward(destinations, options) {
    const { signal } = new AbortController();
    const setup = { pool: new Pool(TASKS, 0, true), overridesFor: () => ({}), streamTimeout: Infinity };
    const sourceSet = await SourceSet.open({ paths: [path] }, setup, signal);
    const sender = new Sender(destinations, options);
    try {
      const position = new Position(positionPath);
      const whole = sourceSet.sources.map((source) => ({ source }));
      const parts = position.resume(sourceSet, whole, null);
      const batches = selectEntries({ parts, filter: { query: '', range: null }, signal });
      await forwardBatches(batches, { sender, position, read: await readerFor({}) });
      return sender;
    } finally {
      sender.close();
      sourceSet.close();
    }
  }
  const deliveredBytes = () => JSON.parse(readFileSync(positionPath, 'utf8')).logs[0].marks.at(-1)?.size ?? 0;
  return { path, forward, deliveredBytes };
}

test('a batch that fails is sent again whole, and counted once', async () => {
  const flaky = fakeDestination('a', (attempt) => attempt === 1 && refuse());
  const reports = [];
  const sender = await logWith(lines('one', 'two')).forward([flaky], {
    attempts: 2,
    onRetry: (failure) => reports.push(failure),
  });
  expect(flaky.attempts).toEqual([
    ['one', 'two'],
    ['one', 'two'],
  ]);
  expect(reports).toEqual(['Cannot send to fake://a: it is down.', null]);
  expect(sender.counts.sent).toBe(2);
});

test('the next destination takes over the batch', async () => {
  const [first, second] = [fakeDestination('a', refuse), fakeDestination('b')];
  const sender = await logWith(lines('one')).forward([first, second]);
  expect([first.attempts, second.attempts]).toEqual([[['one']], [['one']]]);
  expect(sender.url).toBe('fake://b');
});

test('a configuration error is not retried', async () => {
  const untrusted = fakeDestination('a', () => Promise.reject(new ConfigurationError('it is not trusted')));
  await expect(logWith(lines('one')).forward([untrusted], { attempts: Infinity })).rejects.toMatchObject({
    failures: [{ url: 'fake://a', reason: 'it is not trusted' }],
  });
  expect(untrusted.attempts).toHaveLength(1);
});

test('the position moves only on acknowledgement', async () => {
  const log = logWith(lines('one'));
  await expect(log.forward([fakeDestination('a', refuse)])).rejects.toThrow('Cannot send to fake://a: it is down.');
  expect(log.deliveredBytes()).toBe(0);

  const whileInFlight = [];
  const working = fakeDestination('a', () => whileInFlight.push(log.deliveredBytes()));
  await log.forward([working]);
  appendFileSync(log.path, lines('two'));
  await log.forward([working]);
  expect(working.attempts).toEqual([['one'], ['two']]);
  expect([...whileInFlight, log.deliveredBytes()]).toEqual([0, lines('one').length, lines('one', 'two').length]);
});

test('what was only written ahead does not move the position', async () => {
  const log = logWith(lines(...Array(3000).fill('x'.repeat(100))));
  let writtenAhead = 0;
  const stream = { ...fakeDestination('a', refuse), writeAhead: async (batch) => (writtenAhead = batch.length) };
  await expect(log.forward([stream])).rejects.toThrow('it is down');
  expect(writtenAhead).toBeGreaterThan(0);
  expect(log.deliveredBytes()).toBe(0);
});

test('a scheme loads its own kind of destination and no other', async () => {
  const loaded = [];
  const kinds = ['one', 'two'].map((scheme) => ({
    schemes: [scheme],
    async load() {
      loaded.push(scheme);
      return { createDestination: (url) => ({ url }) };
    },
  }));
  expect(await loadDestinations(['TWO://a', 'two://b'], {}, kinds)).toEqual([{ url: 'TWO://a' }, { url: 'two://b' }]);
  await expect(loadDestinations(['one://a', 'two://b'], {}, kinds)).rejects.toThrow('of the same kind');
  await expect(loadDestinations(['six://me:secret@a'], {}, kinds)).rejects.toThrow(
    '"six://…@a". Write one:// or two://',
  );
  expect(loaded).toEqual(['two']);
});
