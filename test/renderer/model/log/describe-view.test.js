import { expect, test } from 'vitest';
import { describeView } from '../../../../renderer/model/log/describe-view.ts';

test('a view with a source switched off is not called the whole log', () => {
  expect(describeView({ query: '', range: null, hidden: [] })).toBe('The whole log');
  expect(describeView({ query: '', range: null, hidden: [1] })).toBe('The enabled sources');
});
