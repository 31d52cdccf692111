import type { FieldValue } from '../entry/entry.ts';
import { foldCase } from '../text/fold-case.ts';
import { NUMBER, type Comparison, type FieldTerm } from './query.ts';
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

/** What a term asks of a field that the entry has. */
export function compileValueTest(term: FieldTerm): ValueTest {
  switch (term.kind) {
    case 'exists':
      return () => true;
    case 'equals': {
      const texts = new Set(term.values);
      const numbers = new Set(term.values.filter((value) => NUMBER.test(value)).map(Number));
      return (value) => (typeof value === 'number' ? numbers.has(value) : texts.has(String(value)));
    }
    case 'contains': {
      const text = foldCase(term.text);
      return (value) => foldCase(String(value)).includes(text);
    }
    case 'matches':
      return (value) => watched(term.regex).test(String(value));
    case 'compares': {
      const compare = COMPARISONS[term.comparison];
      const limit = numberIn(term.value);
      return (value) => compare(typeof value === 'number' ? value : numberIn(String(value)), limit);
    }
  }
}
