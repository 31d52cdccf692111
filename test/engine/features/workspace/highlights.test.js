import { expect, test } from 'vitest';
import { connectEngine, eventually } from '../../../support/engine.js';
import { lines, scratch } from '../../../support/scratch.js';

const LOG = lines(
  '2026-03-01T10:00:01Z ERROR failed took=900',
  '\tat Pool.take',
  '2026-03-01T10:00:02Z INFO done took=900',
  `2026-03-01T10:00:03Z INFO ${'a'.repeat(60)}!`,
);

async function coloursUnder(...rules) {
  const engine = connectEngine();
  const log = await engine.openLog(scratch().file('app.log', LOG));
  const request = { view: await engine.openView(log), from: [], direction: 'forward', count: 10 };
  const { rows } = await engine.call('readRows', {
    ...request,
    rules: rules.map(([query, colour, options]) => ({ query, colour, ...options })),
  });
  return {
    words: rows.map(({ words }) => words),
    colours: rows.map(({ highlight }) => highlight),
    warnings: () => engine.state(log).warnings,
  };
}

test('a row takes the colour of the first rule that any of its lines matches', async () => {
  expect((await coloursUnder(['pool', 'teal'], ['took>500', 'pink'])).colours).toEqual(['teal', 'pink', undefined]);
});

test('a rule that runs away is switched off with a warning, and the others still hold', async () => {
  const { colours, warnings } = await coloursUnder(['/(a+)+$/', 'teal'], ['level=info', 'green']);
  expect(colours).toEqual([undefined, 'green', 'green']);
  await eventually(() => expect(warnings()).toEqual([expect.stringContaining('/(a+)+$/ is switched off')]));
});

test('words take the colour of the first rule, only in entries that match all of it', async () => {
  const words = { words: true };
  const found = await coloursUnder(
    ['ail', 'teal', words],
    ['/failed|done/ level=error', 'pink', words],
    ['done', 'green', { disabled: true }],
  );
  expect(found.colours).toEqual([undefined, undefined, undefined]);
  expect(found.words).toEqual([
    [
      [
        'message',
        [
          [0, 1, 'pink'],
          [1, 4, 'teal'],
          [4, 6, 'pink'],
        ],
      ],
    ],
    undefined,
    undefined,
  ]);
});
