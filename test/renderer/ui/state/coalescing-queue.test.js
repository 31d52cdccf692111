import { expect, test } from 'vitest';
import { CoalescingQueue } from '../../../../renderer/ui/state/coalescing-queue.ts';

test('the running job finishes, then only the newest waiting one runs, also after a failure', async () => {
  const events = [];
  const queue = new CoalescingQueue((error) => events.push(error.message));
  void queue.run(() => Promise.reject(new Error('first failed')));
  void queue.run(async () => events.push('second'));
  await queue.run(async () => events.push('third'));
  await queue.run(async () => events.push('fourth'));
  expect(events).toEqual(['first failed', 'third', 'fourth']);
});
