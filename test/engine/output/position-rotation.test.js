import { appendFileSync, copyFileSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { commandLine } from '../../support/command.js';
import { BANNER, DESTINATIONS, numbered, numbersIn, range, rotate } from '../../support/rotate.js';
import { eventually, finish, startReceiver } from '../../support/network.js';

async function forwarding(source, text = numbered(0, 20)) {
  const box = commandLine();
  const receiver = await startReceiver();
  const log = box.file('site/logs/app.log', text);
  const args = ['slice', `site/${source}`, '--to', receiver.url, '--to-position', 'position'];
  const received = () => numbersIn(receiver.texts().join()).sort((a, b) => a - b);
  /** What a run delivers. */
  async function run(stderr = '') {
    receiver.messages.length = 0;
    expect(await finish(box, ...args)).toEqual({ status: 0, stderr });
    return received();
  }
  return { box, receiver, log, received, run, follow: () => box.start(...args, '-f') };
}

test.each([
  ['logs', 'create', 'a subfolder', true],
  ['logs', 'copytruncate', 'an unrelated name', false],
  ['logs/app.log', 'create', 'an unrelated name', false],
  ['logs/app.log', 'copytruncate', 'a folder beside', true],
])('a sender of %s goes on after a %s to %s', async (source, method, destination, compresses) => {
  const { log, run } = await forwarding(source);
  expect(await run()).toEqual(range(0, 20));
  rotate(log, DESTINATIONS[destination](1), { method, compresses, before: numbered(20, 30), after: numbered(30, 40) });
  expect(await run()).toEqual(range(20, 40));
  expect(await run()).toEqual([]);
});

test('whole generations are sent under the name of their log, and those from before the first run are not', async () => {
  const { box, receiver, log, run } = await forwarding('logs/app.log');
  box.file('site/logs/old/app.log.0', numbered(900, 910));
  await run();
  for (const n of [1, 2])
    rotate(log, `old/app.log.${n}`, { method: 'create', compresses: true, before: numbered(10 + 10 * n, 20 + 10 * n) });
  expect(await run()).toEqual(range(20, 40));
  expect(new Set(receiver.messages.map((message) => message.split(' ')[3]))).toEqual(new Set(['app.log']));
});

test('a new log with the banner of a rotated one is sent whole', async () => {
  const { box, receiver, log, run } = await forwarding('logs', BANNER);
  await run();
  rotate(log, 'old/app.log.1', { method: 'create', before: numbered(0, 1) });
  box.file('site/logs/a.log', BANNER + numbered(1, 2));
  expect(await run()).toEqual([0, 1]);
  expect(receiver.messages).toHaveLength(82);
});

test('a neighbour with the same banner is not sent in place of a copy that is missing', async () => {
  const { box, log, run } = await forwarding('logs/app.log', BANNER);
  const other = box.file('site/logs/other.log', BANNER);
  utimesSync(log, new Date(), new Date(Date.now() + 500));
  await run();
  appendFileSync(other, numbered(50, 60));
  writeFileSync(log, numbered(0, 1));
  expect(await run(expect.stringContaining('lines may be lost'))).toEqual([0]);
});

test('a sender outlives a copytruncate, and does not resend a copy that ends before what it sent', async () => {
  const { log, received, run, follow } = await forwarding('logs/app.log');
  const running = follow();
  await eventually(() => expect(received()).toEqual(range(0, 20)));
  copyFileSync(log, `${log}-1772359200`);
  appendFileSync(log, numbered(20, 21));
  await eventually(() => expect(received()).toEqual(range(0, 21)));
  truncateSync(log);
  appendFileSync(log, numbered(21, 22));
  await eventually(() => expect(received()).toEqual(range(0, 22)));
  running.child.kill('SIGTERM');
  expect([await running.closed, running.stderr]).toEqual([130, '']);
  expect(await run()).toEqual([]);
});
