import { expect, test } from 'vitest';
import { globMatcher, splitGlob } from '../../electron/engine/gather/glob.ts';

test.each([
  ['[!a]*.log', 'b.log', 'a.log'],
  ['app (1)*.log', 'app (1).2.log', 'app 1.log'],
  ['*(1).log', 'app(1).log', '11.log'],
  ['a.log.{9..11}', 'a.log.10', 'a.log.1'],
  ['{08..12}.log', '09.log', '9.log'],
  ['{a..c}.log', 'b.log', 'd.log'],
  ['!a*.log', '!a.log', 'b.log'],
  ['{a,b}.log', 'b.log', 'c.log'],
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
