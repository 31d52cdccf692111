import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { globMatcher, splitGlob } from '../../../electron/engine/sources/discovery/glob.ts';

test.each([
  ['[!a]*.log', 'b.log', 'a.log'],
  ['app (1)*.log', 'app (1).2.log', 'app 1.log'],
  ['*(1).log', 'app(1).log', '11.log'],
  ['a.log.{9..11}', 'a.log.10', 'a.log.1'],
  ['{08..12}.log', '09.log', '9.log'],
  ['{a..c}.log', 'b.log', 'd.log'],
  ['!a*.log', '!a.log', 'b.log'],
  ['{a,b}.log', 'b.log', 'c.log'],
  ['[ab]+.log', 'a+.log', 'aa.log'],
  ['c++*.log', 'c++1.log', 'cc1.log'],
  ['**/*-*.{9..11}', 'a/b/c-d.10', 'a/.b/c-d.10'],
])('%s matches %s and not %s', async (glob, taken, left) => {
  const matches = await globMatcher(glob);
  expect([matches(taken), matches(left)]).toEqual([true, false]);
});

test('parentheses are part of a name', async () => {
  const { base, glob } = await splitGlob('/Program Files (x86)/Shop/*/app (1).log');
  expect(base).toBe('/Program Files (x86)/Shop');
  expect((await globMatcher(glob))('logs/app (1).log')).toBe(true);
});

test.each(['{1..9..2}', '{1..99999}', '{x..9}'])('the range %s is refused', async (glob) => {
  await expect(globMatcher(glob)).rejects.toThrow(/range in braces/);
});

test('an empty pattern is refused', async () => {
  await expect(globMatcher('')).rejects.toThrow(/is empty/);
});

// Backtracking would take years over each of the names that do not match.
test.each([
  ['stars', `${'*a'.repeat(40)}*b`, 'a'.repeat(200)],
  ['stars and question marks', `${'*?'.repeat(40)}b`, 'a'.repeat(200)],
  ['folders', `${'**/a/'.repeat(30)}b`, 'a/'.repeat(100)],
  ['braces', `${'{a,aa}'.repeat(60)}b`, 'a'.repeat(90)],
])('a glob with dozens of %s ends', async (_, glob, start) => {
  for (const options of [{}, { dot: true, basename: !glob.includes('/') }]) {
    const matches = await globMatcher(glob, options);
    expect([matches(`${start}b`), matches(`${start}c`)]).toEqual([true, false]);
  }
});

test('a glob of many wildcards matches what picomatch does', async () => {
  const sequences = (parts, length) =>
    length === 0 ? [''] : sequences(parts, length - 1).flatMap((start) => parts.map((part) => start + part));
  const paths = [1, 2, 3, 4].flatMap((length) => sequences(['a', 'b', '.a', 'a/'], length));
  let taken = 0;
  for (const glob of sequences(['*a', '**/', '?*', '[!a]', '{a,b*}', '.*'], 3)) {
    for (const options of [{}, { dot: true }, { dot: true, basename: true }]) {
      const reference = picomatch(glob, { ...options, posix: true });
      const expected = paths.filter((path) => reference(path));
      expect(paths.filter(await globMatcher(glob, options)), glob).toEqual(expected);
      taken += expected.length;
    }
  }
  expect(taken).toBeGreaterThan(1000);
});
