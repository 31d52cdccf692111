import { expect, test } from 'vitest';
import { trailingFields } from '../../../../../renderer/features/table/grid/row-text.ts';

test('a field follows the message unless it has a column or the message spells it out', () => {
  const fields = Object.entries({ path: '/cart', took: 5, host: 'web1', tries: 2 });
  expect(trailingFields({ message: 'GET /cart v2 took=5 retries=1', fields }, new Set(['host']))).toEqual([
    ['tries', 2],
  ]);
});
