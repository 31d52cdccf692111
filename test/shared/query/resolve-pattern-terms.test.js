import { expect, test } from 'vitest';
import { resolvePatternTerms } from '../../../shared/query/resolve-pattern-terms.ts';
import { parseQuery } from '../../../shared/query/parse-query.ts';

test.each([
  String.raw`"say \"hi\" C:\dir\\" /a\/b[/]\-/i OR "OR"`,
  'a=1 "user name"!="Ana B" OR NOT NOT (b in (x, "y,z") (c:* OR d:"e f"))',
  String.raw`path~/^\/api/ path!~/x/i status>=5e2 level<warn is:unmatched http://host:80/a(b)`,
])('the other terms of a query keep their meaning: %s', (text) => {
  const query = parseQuery(text);
  expect(parseQuery(resolvePatternTerms(query, ['a <#>']))).toEqual(query);
});
