import type { RowVirtualizer } from './scroll-anchor.ts';

/**
 * The virtualizer caches the height of every row it has ever drawn, which grows without bound in a followed log. This
 * drops the heights of rows that are no longer in the list, and leaves the layout as it is.
 */
export function forgetSizes(virtualizer: RowVirtualizer): void {
  const measured = virtualizer.takeSnapshot();
  virtualizer.measure();
  // Lays the rows out from their estimates, which `resizeItem` then corrects.
  virtualizer.getTotalSize();
  for (const { index, size } of measured) virtualizer.resizeItem(index, size);
}
