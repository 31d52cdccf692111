import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { RejectionError } from '../../../../electron/engine/features/alerts/channels/channel.ts';
import {
  DeliveryQueue,
  MAX_ATTEMPTS,
  MAX_REJECTIONS,
  MAX_WAITING,
} from '../../../../electron/engine/features/alerts/channels/delivery-queue.ts';
import { Secrets } from '../../../../electron/engine/io/network/secrets.ts';
import { alertWith } from './sample-alerts.js';

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

/** `outcome` gets the number of the attempt, from 1, and throws to fail it. */
function queueOf(outcome) {
  const [attempts, delivered, reports] = [[], [], []];
  async function send(alert, signal) {
    await outcome(attempts.push(Date.now() / 1000), signal);
    delivered.push(alert);
  }
  const queue = new DeliveryQueue({ label: 'test', send, secrets: new Secrets({}) }, (text) => reports.push(text));
  return { queue, attempts, delivered, reports };
}

const failUntil =
  (last, error = new Error('Down')) =>
  (attempt) =>
    attempt <= last && Promise.reject(error);
const hang = (_attempt, signal) => new Promise((_, reject) => signal.addEventListener('abort', reject));

test('a failure is reported and retried with back-off, and alerts keep their order', async () => {
  const { queue, attempts, delivered, reports } = queueOf(failUntil(11));
  const alerts = [alertWith(['one']), alertWith(['two'])];
  for (const alert of alerts) queue.add(alert);
  await vi.runAllTimersAsync();
  expect(attempts).toEqual([0, 1, 3, 7, 15, 31, 63, 127, 255, 511, 811, 1111, 1111]);
  expect(delivered).toEqual(alerts);
  expect([reports[0], ...reports.slice(-2)]).toEqual([
    'Down. Trying again in 1s.',
    'Down. Trying again in 5m.',
    'Delivered at attempt 12.',
  ]);
});

test('a server may ask for a longer wait', async () => {
  const { queue, attempts } = queueOf(failUntil(1, Object.assign(new Error('Slow down'), { retryAfter: 42_000 })));
  queue.add(alertWith(['one']));
  await vi.runAllTimersAsync();
  expect(attempts).toEqual([0, 42]);
});

test.each([
  [new RejectionError('No'), MAX_REJECTIONS],
  [new Error('Down'), MAX_ATTEMPTS],
])('after %s, an alert is given up in the end, and the next goes on', async (error, maxAttempts) => {
  const { queue, delivered, reports } = queueOf(failUntil(maxAttempts, error));
  queue.add(alertWith(['one']));
  queue.add(alertWith(['two']));
  await vi.runAllTimersAsync();
  expect(reports.at(-1)).toContain(`Gave up on the alert of 1970-01-01T00:00:00.000Z after ${maxAttempts} attempts.`);
  expect(delivered.map(({ samples }) => samples[0].raw)).toEqual(['two']);
});

test('a full queue joins alerts, and loses no count', async () => {
  const { queue, delivered } = queueOf(failUntil(1));
  for (let number = 0; number < 1000; number++) queue.add(alertWith([`entry ${number}`], { count: 3 }));
  await vi.runAllTimersAsync();
  expect(delivered).toHaveLength(MAX_WAITING);
  expect(delivered.reduce((sum, { count }) => sum + count, 0)).toBe(3000);
  expect([delivered.at(-1).kind, delivered.at(-1).samples.length]).toEqual(['digest', 20]);
});

test('an attempt that hangs is ended', async () => {
  const { queue, attempts, reports } = queueOf((attempt, signal) => attempt === 1 && hang(attempt, signal));
  queue.add(alertWith(['one']));
  await vi.runAllTimersAsync();
  expect([attempts, reports[0]]).toEqual([[0, 31], 'No answer came in 30 seconds. Trying again in 1s.']);
});

test('closing tries once more without waiting', async () => {
  const { queue, attempts } = queueOf(failUntil(1));
  queue.add(alertWith(['one']));
  await vi.advanceTimersByTimeAsync(100);
  expect([await queue.close(5000), attempts]).toEqual([true, [0, 0.1]]);
  expect(vi.getTimerCount()).toBe(0);
});

test('closing says what did not go out', async () => {
  const { queue, reports } = queueOf(hang);
  queue.add(alertWith(['one']));
  queue.add(alertWith(['two']));
  const closed = queue.close(5000);
  await vi.advanceTimersByTimeAsync(5000);
  expect([await closed, reports.at(-1)]).toEqual([false, '2 alerts were not delivered.']);
});
