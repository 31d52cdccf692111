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
    rules: rules.map(([query, colour]) => ({ query, colour })),
  });
  return { colours: rows.map(({ highlight }) => highlight), warnings: () => engine.state(log).warnings };
}

test('a row takes the colour of the first rule that any of its lines matches', async () => {
  expect((await coloursUnder(['pool', 'teal'], ['took>500', 'pink'])).colours).toEqual(['teal', 'pink', undefined]);
});

test('a rule that runs away is switched off with a warning, and the others still hold', async () => {
  const { colours, warnings } = await coloursUnder(['/(a+)+$/', 'teal'], ['level=info', 'green']);
  expect(colours).toEqual([undefined, 'green', 'green']);
  await eventually(() => expect(warnings()).toEqual([expect.stringContaining('/(a+)+$/ is switched off')]));
});
