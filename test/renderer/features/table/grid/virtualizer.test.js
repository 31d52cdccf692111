// What the table relies on in @tanstack/react-virtual. A failure after an upgrade means that the library has changed.
import { Virtualizer } from '@tanstack/react-virtual';
import { expect, test } from 'vitest';
import { forgetSizes } from '../../../../../renderer/features/table/grid/forget-sizes.ts';
import { extentAt } from '../../../../../renderer/features/table/grid/scroll-anchor.ts';

const count = 10;
const optionsFrom = (first) => ({ count, estimateSize: () => 20, getItemKey: (index) => `row ${first + index}` });

test('as rows pass through the virtualizer, it keeps the heights of the listed ones and no others', () => {
  const virtualizer = new Virtualizer(optionsFrom(0));
  for (let first = 0; first < 500; first++) {
    virtualizer.setOptions(optionsFrom(first));
    virtualizer.getTotalSize();
    virtualizer.resizeItem(count - 1, 30);
    forgetSizes(virtualizer);
    expect(virtualizer.itemSizeCache.size).toBeLessThanOrEqual(count);
    if (first >= count) expect(virtualizer.getTotalSize()).toBe(30 * count);
  }
});

test('the extent of a row that is not drawn is known, also after a resize and after rows are prepended', () => {
  const virtualizer = new Virtualizer(optionsFrom(5));
  virtualizer.getTotalSize();
  virtualizer.resizeItem(2, 50);
  virtualizer.getTotalSize();
  expect(extentAt(virtualizer, 2)).toMatchObject({ start: 40, size: 50 });
  expect(extentAt(virtualizer, 9)).toMatchObject({ start: 210, size: 20 });

  virtualizer.setOptions(optionsFrom(2));
  virtualizer.getTotalSize();
  expect(extentAt(virtualizer, 5)).toMatchObject({ start: 100, size: 50 });
  expect(virtualizer.getVirtualItemForOffset(149).index).toBe(5);
  expect(extentAt(virtualizer, -1)).toBeUndefined();
  expect(extentAt(virtualizer, count)).toBeUndefined();
});
