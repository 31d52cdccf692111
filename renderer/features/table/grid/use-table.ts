import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import { useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { useWidth } from '../../../ui/controls/use-width.ts';
import { useStore } from '../../../ui/state/store.ts';
import { columnsOf } from '../columns/columns.ts';
import { CELL_PADDING, characterWidth, FOLD_WIDTH, HEADER_HEIGHT } from '../columns/metrics.ts';
import { forgetSizes } from './forget-sizes.ts';
import { lineLengths, rowHeight } from './row-text.ts';
import { ScrollAnchor, type RowVirtualizer } from './scroll-anchor.ts';
import { useScrollLeft } from './use-scroll-left.ts';

const OVERSCAN_ROWS = 12;
/** How many rows are measured between two prunings of the virtualizer's height cache. */
const PRUNE_INTERVAL_ROWS = 5000;
const MIN_MESSAGE_WIDTH = 200;

/** Lays out the loaded rows and picks those to render. */
export function useTable(tab: Tab) {
  const { loaded, scroll, stale } = useStore(tab.feed);
  const { unfolded } = useStore(tab.folds);
  const { shown: columns, fieldLayout, fractionDigits } = useStore(columnsOf(tab));
  const { current, run } = useStore(tab.selection);
  const wrap = useStore(settings, (state) => state.wrap);
  const { rows } = loaded;

  const scroller = useRef<HTMLDivElement>(null);
  const [anchor] = useState(() => new ScrollAnchor(tab.viewport, rows));
  const width = useWidth(scroller);
  useLayoutEffect(() => void (width > 0 && columnsOf(tab).fitTable(width)), [tab, width]);

  const lengths = useMemo(
    () => rows.map((row) => lineLengths(row, unfolded.has(row.key), fieldLayout)),
    [rows, unfolded, fieldLayout],
  );
  const besideMessage = columns.reduce((sum, column) => sum + column.width, FOLD_WIDTH + CELL_PADDING);
  const wrapWidth = Math.max(MIN_MESSAGE_WIDTH, width - besideMessage);
  const perLine = wrap ? Math.floor(wrapWidth / characterWidth()) : Infinity;
  const longest = useMemo(() => lengths.reduce((max, lines) => Math.max(max, ...lines), 0), [lengths]);

  // Measured heights are cached by key, so the key includes everything that the height depends on.
  const getItemKey = useCallback(
    (index: number) => `${rows[index]!.key}/${rowHeight(lengths[index]!, perLine)}`,
    [rows, lengths, perLine],
  );
  // oxlint-disable-next-line react/incompatible-library -- it troubles the React Compiler, which the build does not use
  const virtualizer: RowVirtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => rowHeight(lengths[index]!, perLine),
    getItemKey,
    overscan: OVERSCAN_ROWS,
    // The virtualizer learns of a new offset only from the scroll event, a frame late. This must be a new function at
    // each render, as its result is memoised.
    rangeExtractor: (range) => defaultRangeExtractor({ ...range, ...anchor.visibleRange }),
  });
  // The anchor alone moves the scroll offset.
  virtualizer.shouldAdjustScrollPositionOnItemSizeChange = () => false;
  anchor.plan(virtualizer, { rows, folds: unfolded, request: scroll, preferredKey: current?.key });
  useLayoutEffect(() => anchor.commit(virtualizer));
  const measuredRows = useRef(0);
  useEffect(() => {
    if (measuredRows.current < PRUNE_INTERVAL_ROWS) return;
    measuredRows.current = 0;
    forgetSizes(virtualizer);
  });
  useEffect(() => focusOn('table'), []);
  useScrollLeft(tab, scroller, (index) => besideMessage + Math.max(...lengths[index]!) * characterWidth());

  // While the user scrolls, the virtualizer would measure a new row only after it had been painted once.
  const measure = useCallback(
    (element: HTMLDivElement | null) => {
      virtualizer.measureElement(element);
      if (!element) return;
      virtualizer.resizeItem(Number(element.dataset.index), element.offsetHeight);
      measuredRows.current++;
    },
    [virtualizer],
  );

  return {
    scroller,
    rows,
    items: virtualizer.getVirtualItems(),
    measure,
    onScroll: () => anchor.observe(virtualizer),
    contentHeight: virtualizer.getTotalSize() + HEADER_HEIGHT,
    contentWidth: besideMessage + (wrap ? MIN_MESSAGE_WIDTH : Math.ceil(longest * characterWidth())),
    screenHeight: tab.viewport.state.height,
    columns,
    fieldLayout,
    fractionDigits,
    unfolded,
    current,
    run,
    stale,
    wrap,
  };
}
