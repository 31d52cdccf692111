import { expect, test } from 'vitest';
import { joinTerms, negateTerm, splitTerms } from '../../../shared/query/edit-terms.ts';
import { likelyQueries } from '../../../shared/query/likely-queries.ts';
import { parseQuery } from '../../../shared/query/parse-query.ts';

test.each([
  ['', []],
  ['a  AND "b c" NOT d', ['a', '"b c"', 'NOT d']],
  ['status >= 500 -(a OR b) s in (x, y) /a b/i', ['status >= 500', '-(a OR b)', 's in (x, y)', '/a b/i']],
  [' a b OR c ', ['a b OR c']],
  ['(a OR b)', ['(a OR b)']],
  ['a AND =b', ['a', '=b']],
])('%j has the terms %j, which join to the same query', (query, terms) => {
  expect(splitTerms(query)).toEqual(terms);
  expect(parseQuery(joinTerms(terms))).toEqual(parseQuery(query));
});

test('alternatives get brackets when another term joins them', () => {
  expect(joinTerms(['a OR b', 'c'])).toBe('(a OR b) c');
});

test.each([
  ['a', '-a'],
  ['-a', 'a'],
  ['NOT (a b)', '(a b)'],
  ['a OR b', '-(a OR b)'],
  ['-a OR b', '-(-a OR b)'],
  ['s="x y"', 's!="x y"'],
  ['s!=x', 's=x'],
  ['s!~/x/', 's~/x/'],
  ['took>5', '-took>5'],
  ['--force', 'NOT --force'],
  ['->x', 'NOT ->x'],
])('the negation of %s is %s', (term, negated) => {
  expect(negateTerm(term)).toBe(negated);
  const [before, after] = [term, negated].map(parseQuery);
  if (before.kind === 'not') expect(after).toEqual(before.part);
  else expect(after).toEqual({ kind: 'not', part: before });
});

const FIELDS = ['url.path', 'http.response.status_code', 'labels.app.io/name', 'User Name', 'service'];

test.each([
  ['error|warn', 'error OR warn'],
  ['service=a error|warn', 'service=a (error OR warn)'],
  ['Read.*out', '/Read.*out/i'],
  ['"GET /a/\\d+"', '/GET \\/a\\/\\d+/i'],
  ['time*out', '/time.*out/i'],
  ['!healthz', '-healthz'],
  ['!healthz !metrics', '-healthz -metrics'],
  ['url.path=/api/*', 'url.path~/^\\/api\\//'],
  ['path=/api/*', 'url.path~/^\\/api\\//'],
  ['status_code=504', 'http.response.status_code=504'],
  ['status_code=504 path=/api/*', 'http.response.status_code=504 url.path~/^\\/api\\//'],
  ['status_code:>=500', 'http.response.status_code>=500'],
  ['status_code=5xx', 'http.response.status_code~/^5\\d\\d$/'],
  ['labels.app.io/name=shop', '"labels.app.io/name"=shop'],
  ['User Name=bob', '"User Name"=bob'],
  ['level=error|warn', 'level in (error, warn)'],
  ["'timed out'", '"timed out"'],
  ['a || b', 'a OR b'],
  ['a and not b', 'a AND NOT b'],
  ['/timeout/', '/timeout/i'],
])('%s may mean %s', (typed, meant) => {
  const close = likelyQueries(typed, FIELDS).filter(({ isLooser }) => !isLooser);
  expect(close.map(({ query }) => query)).toContain(meant);
});

test('a plain word has no other reading, and looser ones are marked', () => {
  expect(likelyQueries('unicorn', FIELDS)).toEqual([]);
  expect(likelyQueries('service=Auth slow', FIELDS).map(({ query, isLooser }) => [query, isLooser])).toEqual([
    ['service:Auth slow', true],
    ['slow', true],
    ['service=Auth', true],
  ]);
});
