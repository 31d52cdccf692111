import { expect, test } from 'vitest';
import { rank } from '../../../../../renderer/features/workspace/palette/rank.ts';

test('a beginning ranks above a word, a part, initials and a detail', () => {
  const titles = ['Other', 'Find or load', 'Unfold', 'Open a folder', 'Follow', 'Back'];
  const items = titles.map((title) => ({ title, detail: title === 'Other' ? 'Folder' : undefined }));
  expect(rank(items, ' FOL').map(({ title }) => title)).toEqual(titles.slice(0, 5).reverse());
  expect(rank(items, '')).toEqual(items);
});
