import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { connectEngine } from '../../support/engine.js';
import { scratch } from '../../support/scratch.js';

/** The names say nothing, so only the values can rank them. */
function line(number) {
  const hash = createHash('sha256').update(String(number)).digest();
  const failed = number % 10 === 3;
  const fields = {
    constant: 88,
    hash: hash.toString('hex', 0, 8),
    category: ['north', 'south', 'east'][hash[9] % 3],
    alias: ['northern half', 'southern half', 'eastern half'][hash[9] % 3],
    measure: hash[10] + 1,
    scaled: (hash[10] + 1) * 1000,
    verdict: failed ? 'declined' : ['paid', 'queued'][hash[11] % 2],
    where: ['/cart', '/pay', '/search'][hash[12] % 3],
    code: failed ? 502 : 200,
  };
  const time = new Date(Date.UTC(2026, 2, 1, 10, 0, number)).toISOString();
  return `${JSON.stringify({ time, level: failed ? 'error' : 'info', message: 'handled', ...fields })}\n`;
}

test('fields are ranked by their values: constants, ids and repetitions go last', async () => {
  const engine = connectEngine();
  const text = Array.from({ length: 300 }, (_, number) => line(number)).join('');
  const { fields } = await engine.call('openLog', { paths: [scratch().file('app.json', text)] });
  const ranked = fields.toSorted((a, b) => b.score - a.score).map(({ name }) => name);
  expect(ranked.slice(0, 5)).toEqual(['code', 'where', 'verdict', 'category', 'measure']);
  expect(fields.find(({ name }) => name === 'constant').score).toBe(0);
  expect(fields.filter(({ suggested }) => suggested).map(({ name }) => name)).toEqual([
    'category',
    'verdict',
    'where',
    'code',
  ]);
});
