import { Virtualizer } from '@tanstack/react-virtual';
import { expect, test } from 'vitest';
import { forgetSizes } from '../../../../../renderer/features/table/grid/forget-sizes.ts';

test('as rows pass through the virtualizer, it keeps the heights of the held ones and few others', () => {
  const count = 10;
  const optionsFrom = (first) => ({ count, estimateSize: () => 20, getItemKey: (index) => `row ${first + index}` });
  const virtualizer = new Virtualizer(optionsFrom(0));
  for (let first = 0; first < 500; first++) {
    virtualizer.setOptions(optionsFrom(first));
    virtualizer.getTotalSize();
    virtualizer.resizeItem(count - 1, 30);
    forgetSizes(virtualizer.itemSizeCache, count, virtualizer.options.getItemKey);
    expect(virtualizer.itemSizeCache.size).toBeLessThanOrEqual(2 * count);
    if (first >= count) expect(virtualizer.getTotalSize()).toBe(30 * count);
  }
});
