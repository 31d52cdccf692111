import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KerfError } from '../../../shared/errors.ts';
import { parseQuery } from '../../../shared/query/parse-query.ts';
import { andAlso, fieldTerm } from '../../../shared/query/write-query.ts';

function show(query) {
  if (query.parts) return `${query.kind}(${query.parts.map(show).join(', ')})`;
  if (query.part) return `not(${show(query.part)})`;
  const { kind, field, comparison, text, values, value, regex } = query;
  return [kind, field, comparison, text ?? values?.join('|') ?? value ?? regex?.source]
    .filter((part) => part !== undefined)
    .join(' ');
}

test.each([
  ['a b OR NOT c AND d', 'or(and(text a, text b), and(not(text c), text d))'],
  ['-(a OR b) -c', 'and(not(or(text a, text b)), not(text c))'],
  ['a or b ORDER NOTE', 'and(text a, text or, text b, text ORDER, text NOTE)'],
  ['"say \\"hi\\"" "C:\\temp"', 'and(text say "hi", text C:\\temp)'],
  ['/api/orders', 'text /api/orders'],
  ['(/time(d )?out/i)', 'regex time(d )?out'],
  ['/a[/]b\\/c/', 'regex a[/]b\\/c'],
  ['(Pool.acquire(Pool.java:88))', 'text Pool.acquire(Pool.java:88)'],
  ['--force -> - a=>b', 'and(text --force, text ->, text -, text a=>b)'],
  ['status >= 500 took<1.5', 'and(compares status >= 500, compares took < 1.5)'],
  ['service in (auth,"a, b" , c)', 'equals service auth|a, b|c'],
  ['sign in again', 'and(text sign, text in, text again)'],
  ['"user name"!=""', 'not(equals user name )'],
  ['req@32473.id=a=b', 'equals req@32473.id a=b'],
  ['http://db:5432/x', 'contains http //db:5432/x'],
  ['user:* error:', 'and(exists user, text error:)'],
  ['path~/^\\/api/ path!~/x/ a~b', 'and(matches path ^\\/api, not(matches path x), text a~b)'],
  ['<script> List<String>', 'and(text <script>, text List<String>)'],
])('%s', (text, expected) => expect(show(parseQuery(text))).toBe(expected));

test.each([
  ['a AND (b', 7, /never closed/],
  ['a)', 2, /closes nothing/],
  ['a OR', 5, /missing/],
  ['OR a', 1, /between two terms/],
  ['a "b', 3, /quote/],
  ['x /(/', 3, /not valid/],
  ['x /a+', 3, /never closed/],
  ['service=', 9, /value is missing/],
  ['a in (b c)', 9, /commas/],
  ['status>=high', 9, /compares numbers/],
  ['level>loud', 7, /not a level/],
  ['('.repeat(5000), 202, /nested/],
])('the error in %s is named with its column', (text, column, cause) => {
  expect(() => parseQuery(text)).toThrow(
    expect.objectContaining({ kind: 'usage', column, message: expect.stringMatching(cause) }),
  );
});

const awkward = fc
  .array(fc.constantFrom(...'a1 "\\()/,:=<>!~*-é\n', 'OR', 'NOT', ' in ', 'level'), { maxLength: 10 })
  .map((parts) => parts.join(''));

test('any text gives a query or an error within it', () => {
  const property = fc.property(awkward, (text) => {
    try {
      expect(parseQuery(text) === null).toBe(text.trim() === '');
    } catch (error) {
      expect(error).toBeInstanceOf(KerfError);
      expect(error.column).toBeLessThanOrEqual(text.length + 1);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('a written term reads back as the same field and value', () => {
  const property = fc.property(awkward, awkward, (field, value) => {
    expect(parseQuery(andAlso('a OR b', fieldTerm(field, value))).parts[1]).toEqual({
      kind: 'equals',
      field,
      values: [value],
    });
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});
