import { expect, test } from 'vitest';
import { MOST_BLOCKS_A_TASK } from '../../electron/engine/pool/pool.ts';
import { runInOrder } from '../../electron/engine/scan/run-in-order.ts';

test('tasks grow long while they find nothing, and are short again from the first long result', async () => {
  const [quietUntil, size] = [1000, 1500];
  const tasks = [];
  // A block is one byte here.
  const source = {
    spec: { extent: { start: 0, size } },
    capacity: 1,
    blockOf: (offset) => offset,
    startOfBlock: (block) => block,
    longestTask: () => 128,
    async run(_work, from, until) {
      tasks.push({ from, blocks: until - from });
      return { length: 20_000 * Math.max(0, until - Math.max(from, quietUntil)) };
    },
  };
  let found = 0;
  for await (const { length } of runInOrder(source, {}, { signal: new AbortController().signal })) found += length;
  const longestOf = (some) => Math.max(...some.map(({ blocks }) => blocks));
  expect(found).toBe(20_000 * (size - quietUntil));
  expect(longestOf(tasks)).toBe(128);
  expect(longestOf(tasks.filter(({ from }) => from >= quietUntil))).toBe(MOST_BLOCKS_A_TASK / 2);
});
