import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boundedExpression } from '../../../shared/regex/bounded-expression.ts';

const { expression } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', ' ', 'é', '.', '[ab]', '[^a]', '\\w', '\\p{L}'),
    fc.tuple(fc.constantFrom('(?:', '(?<NAME>'), tie('expression')).map(([open, inner]) => `${open}${inner})`),
  ),
  term: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(tie('atom'), fc.constantFrom('', '', '*', '+', '?', '*?', '+?', '{2}', '{1,2}?')).map((t) => t.join('')),
    fc.constantFrom('^', '$', '\\b', '\\B', '\\1', 'a', 'b'),
    fc.tuple(fc.constantFrom('(?=', '(?!', '(?<=', '(?<!'), tie('atom')).map(([open, inner]) => `${open}${inner})`),
  ),
  expression: fc
    .array(fc.array(tie('term'), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((options) => options.map((terms) => terms.join('')).join('|')),
}));

test('finds what a RegExp finds, with the same groups', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', 'b', ' ', 'é'), maxLength: 5 });
  const agrees = (written, text) => {
    let count = 0;
    const source = `(?<NAME>${written})`.replaceAll('NAME', () => `g${count++}`);
    const native = new RegExp(source, source.includes('\\p') ? 'dsu' : 'ds').exec(text);
    const bounded = boundedExpression(source);
    expect(bounded.test(text)).toBe(native !== null);
    for (const [name, span] of Object.entries(native?.indices.groups ?? {})) {
      expect(bounded.spanOf(name), name).toEqual(span ?? null);
    }
  };
  fc.assert(fc.property(expression, texts, agrees), { seed: 3, numRuns: 1500 });
});

test.each(['^(?<word>a+)+$', '^(a|a)*(?<=b)', '(\\w*)*\\1!b', '.*.*.*.*.*(?<!.)b', '^(?:(?:a?){50}){50}b'])(
  'gives up on %s, which would run for years',
  (source) => {
    for (const length of [80, 100_000]) expect(boundedExpression(source).test(`${'a'.repeat(length)}!`)).toBe(false);
  },
);

test('a long line alone is no reason to give up', () => {
  const bounded = boundedExpression('(?<=^x )(?<rest>\\p{So}.*)$');
  expect(bounded.test(`x 😀${'a'.repeat(1_000_000)}`)).toBe(true);
  expect(bounded.spanOf('rest')).toEqual([2, 1_000_004]);
});
