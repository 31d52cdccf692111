import { expect, test } from 'vitest';
import { complete, completionSite } from '../../../../../renderer/features/search/filter/completion-site.ts';

test.each([
  ['ser|', 'service', 'service='],
  ['a (-ser|', 'service', 'a (-service='],
  ['a |', 'user name', 'a "user name"='],
  ['service=ch|x level=warn', 'checkout', 'service=checkout level=warn'],
  ['path!="a b|', 'a b "c"', 'path!="a b \\"c\\""'],
  ['"user name"=|', 'zoe', '"user name"=zoe'],
  ['service in (auth, b|)', 'billing', 'service in (auth, billing)'],
  ['level>=w|', 'warn', 'level>=warn'],
])('completing %s with %s', (marked, choice, expected) => {
  const text = marked.replace('|', '');
  expect(complete(text, completionSite(text, marked.indexOf('|')), choice).text).toBe(expected);
});

test.each(['"connection res|', '"a b=c|', '/time|', 'path~/ap|', 'ser|vice=auth'])('%s offers nothing', (marked) => {
  expect(completionSite(marked.replace('|', ''), marked.indexOf('|'))).toBeNull();
});

test('a value is completed for the field it follows', () => {
  expect(completionSite('a=1 -"user name":Zo', 19)).toMatchObject({ field: 'user name', typed: 'Zo' });
});
