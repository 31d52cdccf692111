import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Prefilter } from '../../../shared/redact/prefilter.ts';

test('it finds the groups that a search for each literal finds', () => {
  const textOf = (characters, minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength });
  const groups = fc.array(fc.array(textOf('abB-', 1, 4), { maxLength: 3 }), { maxLength: 40, size: 'max' });
  const property = fc.property(groups, textOf('aAbc-é', 0, 20), (literals, text) => {
    const holds = (literal) => text.toLowerCase().includes(literal.toLowerCase());
    const expected = literals.reduce((bits, group, number) => (group.some(holds) ? bits | (1 << number) : bits), 0);
    expect(new Prefilter(literals, (character) => character.toLowerCase()).scan(text)).toBe(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
