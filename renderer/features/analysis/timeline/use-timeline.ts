import { useEffect, useEffectEvent, type RefObject } from 'react';
import { spanOfGrid } from '../../../../shared/stats/time-grid.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { useCounts } from '../../../platform/engine/use-counts.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { useWidth } from '../../../ui/controls/use-width.ts';
import { useStore } from '../../../ui/state/store.ts';
import { spanForRange } from './spans.ts';
import { zoomOf } from './timeline-state.ts';

/** Bars are between this width and 2.5 times it. */
const MIN_BAR_PIXELS = 5;
/** Widths are rounded to this, so that resizing the window does not count again at every pixel. */
const WIDTH_STEP = 50;

/** The counts for the visible span, updated as the view, zoom or log changes. */
export function useTimeline(tab: Tab, strip: RefObject<HTMLElement | null>) {
  const zoom = zoomOf(tab);
  const chosen = useStore(zoom, (state) => state.span);
  const { scan, range } = useStore(tab.view);
  const zone = useStore(displayZone);
  const zoneOffset = useStore(tab.log, ({ last }) => Math.round(zone.offsetAt(chosen?.from ?? last ?? 0)));
  const width = useWidth(strip, WIDTH_STEP);
  const maxBuckets = Math.min(1000, width / MIN_BAR_PIXELS);
  const request = scan && width > 0 ? { view: scan.id, span: chosen, mostBuckets: maxBuckets, zoneOffset } : null;
  const { value: timeline, done, error } = useCounts('countTimeline', request, scan?.revision ?? 0);
  const span = chosen ?? (timeline && spanOfGrid(timeline));

  const rangeChanged = useEffectEvent(() => {
    const next = range && timeline && span ? spanForRange(range, span, timeline) : undefined;
    if (next !== undefined) zoom.show(next, true);
    else if (!range && zoom.state.forRange) zoom.show(null);
  });
  useEffect(() => rangeChanged(), [range]);

  return { timeline, span, range, zone, width, done, error, isZoomed: chosen !== null };
}
