import { expect, test } from 'vitest';
import { MAX_BLOCKS_PER_TASK } from '../../../electron/engine/core/pool/pool.ts';
import { runInOrder } from '../../../electron/engine/core/source/run-in-order.ts';

/** The lengths of the tasks over a source in which a block is one byte. */
async function tasksOf(hasShortResults, lengthFrom) {
  const tasks = [];
  const source = {
    spec: { extent: { start: 0, size: 1500, byteSource: {} } },
    blockOf: (offset) => offset,
    startOfBlock: (block) => block,
    tasks: {
      capacity: 1,
      maxTaskBlocks: () => 128,
      alignedLength: (_first, length) => length,
      run: async (_work, from, until) => (tasks.push(until - from), { length: lengthFrom(from) * (until - from) }),
    },
  };
  const options = { signal: new AbortController().signal, hasShortResults };
  for await (const result of runInOrder(source, {}, options)) void result;
  expect(tasks.reduce((sum, blocks) => sum + blocks)).toBe(1500);
  return tasks;
}

test('tasks with short results grow long', async () => {
  expect(Math.max(...(await tasksOf(true, () => 1)))).toBe(128);
});

test('other tasks stay short while they find nothing, and shrink where the log turns dense', async () => {
  const tasks = await tasksOf(false, (from) => (from < 1000 ? 0 : 20_000));
  expect(Math.max(...tasks)).toBe(MAX_BLOCKS_PER_TASK);
  expect(Math.max(...tasks.slice(-50))).toBe(4);
});
