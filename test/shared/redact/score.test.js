// docs/reference/performance.md gives these figures.
import { expect, test } from 'vitest';
import { readSamples, score } from './score.js';

test.each([
  ['tuning', { sensitive: 254, misses: 0, lookAlikes: 106, falseHits: 0 }],
  ['tuning-2', { sensitive: 129, misses: 2, lookAlikes: 65, falseHits: 4 }],
  ['held-out', { sensitive: 87, misses: 2, lookAlikes: 51, falseHits: 2 }],
])(
  'the misses and false hits of %s',
  (name, expected) => {
    const { misses, falseHits, ...totals } = score(readSamples(name));
    const counts = { ...totals, misses: misses.length, falseHits: falseHits.length };
    expect(counts, [...misses, ...falseHits].join('\n')).toEqual(expected);
  },
  60_000,
);
