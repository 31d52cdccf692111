import type { FieldValue } from '../entry/entry.ts';
import { foldCase } from '../text/fold-case.ts';
import { NUMBER, type Comparison, type FieldTerm } from './query.ts';
import { FieldUnits, plainNumberOf, readQuantity } from './units.ts';
import { watched } from '../regex/regex-watch.ts';

export type ValueTest = (value: FieldValue) => boolean;

const INTEGER = /^[+-]?\d+$/;

export const COMPARISONS: Record<Comparison, (a: number | bigint, b: number | bigint) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** An integer too long for a double becomes a BigInt, so that neighbouring ids stay apart. */
function numberIn(text: string): number | bigint {
  if (!NUMBER.test(text)) return NaN;
  return text.length > 15 && INTEGER.test(text) ? BigInt(text) : Number(text);
}

/** `=` takes the exact text, except that `duration_ms=1.5s` also finds the number 1500. Returns such numbers. */
export function convertedValues({ field, values }: FieldTerm & { kind: 'equals' }): number[] {
  const units = new FieldUnits(field);
  return values.flatMap((value) => {
    const quantity = units.named && units.quantityIn(value);
    return quantity && quantity.dimension === units.expected ? units.numberOf(quantity) : [];
  });
}

function compileComparison({ field, comparison, value: written }: FieldTerm & { kind: 'compares' }): ValueTest {
  const compare = COMPARISONS[comparison];
  const units = new FieldUnits(field);
  const quantity = readQuantity(written, units.expected);
  const dimension = quantity?.dimension;
  const limit = quantity ? units.numberOf(quantity) : numberIn(written);
  // A duration and a size do not compare.
  const plainLimit = dimension && units.named && units.named.dimension !== dimension ? NaN : limit;
  return (value) => {
    if (typeof value === 'number') return compare(value, plainLimit);
    const number = numberIn(String(value));
    if (!Number.isNaN(number)) return compare(number, plainLimit);
    const own = units.quantityIn(value, dimension);
    return own !== null && own.dimension === (dimension ?? own.dimension) && compare(units.numberOf(own), limit);
  };
}

/** What a term asks of a field that the entry has. */
export function compileValueTest(term: FieldTerm): ValueTest {
  switch (term.kind) {
    case 'exists':
      return () => true;
    case 'equals': {
      const texts = new Set(term.values);
      const numbers = new Set(term.values.filter((value) => NUMBER.test(value)).map(Number));
      const isExact: ValueTest = (value) => (typeof value === 'number' ? numbers.has(value) : texts.has(String(value)));
      const converted = convertedValues(term);
      return converted.length === 0 ? isExact : (value) => isExact(value) || converted.includes(plainNumberOf(value));
    }
    case 'contains': {
      const text = foldCase(term.text);
      return (value) => foldCase(String(value)).includes(text);
    }
    case 'matches':
      return (value) => watched(term.regex).test(String(value));
    case 'compares':
      return compileComparison(term);
  }
}
