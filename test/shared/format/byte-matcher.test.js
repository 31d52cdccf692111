import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { BUILT_IN_FORMATS } from '../../../shared/format/builtin/index.ts';
import { Parser } from '../../../shared/format/parse/parser.ts';
import { WALL_CLOCK } from '../../../shared/format/definition/parse-settings.ts';
import { compileByteMatcher } from '../../../shared/format/parse/matcher/byte-matcher.ts';
import { UnsupportedPattern, parsePattern } from '../../../shared/format/parse/matcher/parse-pattern.ts';
import { upToGroups } from '../../../shared/format/parse/matcher/pattern-tree.ts';
import { runs } from '../../support/soak.js';

const quantifier = fc.constantFrom('', '', '', '?', '*', '+', '*?', '+?', '??', '{2}', '{1,2}', '{0,2}?', '{2,}');
const atom = fc.constantFrom('a', 'b', ' ', 'é', '.', '\\w', '\\S', '\\d', '[ab]', '[^a ]');

const { sequence } = fc.letrec((tie) => ({
  sequence: fc.array(tie('element'), { minLength: 1, maxLength: 3 }).map((elements) => elements.join('')),
  element: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(atom, quantifier).map((parts) => parts.join('')),
    fc.tuple(tie('sequence'), fc.constantFrom('', '?')).map(([inner, optional]) => `(?<#>${inner})${optional}`),
    fc.tuple(tie('sequence'), tie('sequence'), quantifier).map(([a, b, repeat]) => `(?:${a}|${b})${repeat}`),
    fc.constantFrom('\\b', '(?=a)', '(?!b )'),
  ),
}));

const pattern = fc
  .tuple(fc.constantFrom('^', '^', ''), sequence, fc.constantFrom('', '$', '(?<#>.*)$'))
  .map((parts) => {
    let count = 0;
    return parts.join('').replaceAll('#', () => `g${count++}`);
  });
const texts = fc.array(fc.string({ unit: fc.constantFrom(...'aab 1é日'), maxLength: 7 }), {
  minLength: 12,
  maxLength: 12,
});

/** The line lies between other bytes, which must not count. */
function groupsBy(tree, text) {
  const { match, groups, spans } = compileByteMatcher(tree, () => -1, true);
  const bytes = UTF8.encode(`a${text}a`);
  if (!match(bytes, 1, bytes.length - 1)) return null;
  return Object.fromEntries(
    groups.map((name, i) => [
      name,
      spans[2 * i + 1] < 0 ? undefined : UTF8.decode(bytes, spans[2 * i], spans[2 * i + 1]),
    ]),
  );
}

test('a compiled pattern matches as RegExp does, also when cut after a requested group', () => {
  let matched = 0;
  const property = fc.property(pattern, texts, (source, lines) => {
    let tree;
    try {
      tree = parsePattern(source, UTF8);
    } catch (error) {
      if (error instanceof UnsupportedPattern) fc.pre(false);
      throw error;
    }
    for (const text of lines) {
      const expected = new RegExp(source, 's').exec(text);
      expect(groupsBy(tree, text), `${source} on "${text}"`).toEqual(expected && { ...expected.groups });
      const cut = groupsBy(upToGroups(tree, ['g0']), text);
      expect(cut && [cut.g0], `${source} cut, on "${text}"`).toEqual(expected && [expected.groups?.g0]);
      if (expected) matched++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: runs(600) });
  expect(matched).toBeGreaterThan(runs(1000, 150));
});

test('any jumble of syntax is either read as RegExp reads it, or left to RegExp', () => {
  const pieces = [
    ...'ab1-,{}[]()|^$.*+?\\ ',
    ...String.raw`{2} {1,} {,1} (?: (?= (?! (?<= (?<n> (?i: [^ \] \b \d \x61 \x6 \u0062 \u{61} \t \cI \1 \0 \k \- \a \351 é`.split(
      ' ',
    ),
  ];
  const lines = fc.sample(fc.string({ unit: fc.constantFrom(...'aab1-,{}]\\ \txué'), maxLength: 4 }), {
    seed: 1,
    numRuns: 40,
  });
  const sources = fc.sample(fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 }), {
    seed: 1,
    numRuns: 6000,
  });
  let read = 0;
  for (const source of sources.map((parts) => parts.join(''))) {
    let tree;
    try {
      tree = parsePattern(`(?<all>${source})`, UTF8);
    } catch (error) {
      if (error instanceof UnsupportedPattern || error instanceof SyntaxError) continue;
      throw error;
    }
    if (source.split('<n>').length > 2) continue;
    const expression = new RegExp(`(?<all>${source})`, 's');
    const { match, spans } = compileByteMatcher(tree, () => -1, true);
    const byBytes = (bytes) => (match(bytes, 0, bytes.length) ? UTF8.decode(bytes, spans[0], spans[1]) : undefined);
    expect(
      lines.map((line) => byBytes(UTF8.encode(line))),
      source,
    ).toEqual(lines.map((line) => expression.exec(line)?.groups.all));
    read++;
  }
  expect(read).toBeGreaterThan(1200);
});

test.each(['^(a)\\1', '(?<=a)b', '^[é]', '^\\p{L}', '^(?:(?<x>a)b)+'])('%s is left to RegExp', (source) => {
  expect(() => parsePattern(source, UTF8)).toThrow(UnsupportedPattern);
});

test('a pattern that would run away gives up on the line', () => {
  expect(groupsBy(parsePattern('^(?:a+)+$', UTF8), `${'a'.repeat(64)}!`)).toBeNull();
  expect(groupsBy(parsePattern('^(?:ab)*$', UTF8), 'ab'.repeat(200_000))).toBeNull();
});

test.each([
  ['choices', `^${'(?:a|a){16}'.repeat(4)}$`, `${'a'.repeat(64)}!`],
  ['optional groups', `^${'(?:aa)?'.repeat(60)}$`, `${'a'.repeat(64)}!`],
  ['a look-ahead', '(?=a*)b', 'a'.repeat(1e6)],
  ['a long counted run', 'a{500000}b', 'a'.repeat(1e6)],
])('so does one that runs away through %s', (_, source, text) => {
  expect(groupsBy(parsePattern(source, UTF8), text)).toBeNull();
});

test('counted repeats within each other are not written out', () => {
  expect(() => parsePattern(`${'(?:'.repeat(6)}ab${'){16}'.repeat(6)}`, UTF8)).toThrow(UnsupportedPattern);
});

test('no built-in pattern is too large for a byte form', () => {
  const isSlow = (source) => {
    try {
      return !parsePattern(source, UTF8);
    } catch {
      return true;
    }
  };
  expect(BUILT_IN_FORMATS.filter(({ pattern: sources }) => sources?.some(isSlow)).map(({ name }) => name)).toEqual([]);
});

test('a line has its own time whichever kind of time group it matches', () => {
  const parser = new Parser({ syntax: 'pattern', pattern: ['^(?:a (?<time>)|b (?<time>\\S+))'] }, WALL_CLOCK, UTF8);
  const timeOf = (text) => (parser.startsEntry(UTF8.encode(text), 0, text.length, 0, false), parser.time / 1000);
  expect([timeOf('a 2026-03-01T10:00:00Z'), timeOf('b 2027-01-01T00:00:00Z')]).toEqual([
    Date.UTC(2026, 2, 1, 10),
    Date.UTC(2027, 0),
  ]);
});
