import { useEffect, useEffectEvent, useState, type KeyboardEvent, type PointerEvent, type RefObject } from 'react';
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { spanOfBuckets } from './describe-timeline.ts';
import { lengthOf, panned, shareOf, zoomed } from './spans.ts';
import { zoomOf } from './timeline-state.ts';

/** The pointer or keyboard position, as times rather than buckets so that it survives a change of bucket size. */
interface Pick {
  at: Micros;
  /** Where a drag, or moving with Shift, began. */
  anchor: Micros | null;
}

const DRAG_PIXELS = 4;
const ZOOM_STEP = 3;
const WHEEL_PIXELS_TO_DOUBLE = 200;
const PIXELS_A_WHEEL_LINE = 32;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

/** What the pointer and the keys do on the chart: point, jump, choose a range, zoom and pan. */
export function useChartInput(tab: Tab, chart: RefObject<HTMLElement | null>, timeline: Timeline, span: TimeSpan) {
  const zoom = zoomOf(tab);
  const [pick, setPick] = useState<Pick | null>(null);
  const [pressedAt, setPressedAt] = useState<{ x: number; time: Micros } | null>(null);
  const clampToSpan = (time: Micros): Micros => Math.max(span.from, Math.min(span.until - 1, time));
  const bucketOf = (time: Micros): number =>
    Math.max(0, Math.min(timeline.count - 1, Math.floor((time - timeline.from) / timeline.step)));

  function timeAt(clientX: number): Micros {
    const { left, width } = chart.current!.getBoundingClientRect();
    return clampToSpan(span.from + ((clientX - left) / width) * lengthOf(span));
  }

  function act({ at, anchor }: Pick): void {
    const chosen = spanOfBuckets(timeline, bucketOf(at), bucketOf(anchor ?? at));
    setPick({ at, anchor: null });
    if (anchor === null) void tab.navigation.jumpToTime({ time: chosen.from, readAs: 'on the timeline' });
    else void tab.view.change({ range: chosen });
  }

  /** Zooms around the pointer, or else around the current entry. */
  function zoomBy(factor: number, fixed = pick?.at): void {
    const current = tab.navigation.referenceTime() ?? NaN;
    const isVisible = shareOf(span, current) >= 0 && shareOf(span, current) <= 1;
    // Wheel events may come faster than the chart is drawn.
    const latest = zoom.state.span ?? span;
    zoom.show(zoomed(latest, factor, fixed ?? (isVisible ? current : (span.from + span.until) / 2), timeline));
  }

  const onWheel = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_A_WHEEL_LINE;
    const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    const pixels = unit * (sideways ? event.deltaX : event.deltaY);
    const latest = zoom.state.span;
    if (!sideways && !event.shiftKey) zoomBy(2 ** (pixels / WHEEL_PIXELS_TO_DOUBLE), timeAt(event.clientX));
    else if (latest) zoom.show(panned(latest, (pixels / chart.current!.clientWidth) * lengthOf(latest), timeline));
  });
  useEffect(() => {
    // React's own wheel listener is passive, and so cannot keep a pinch from zooming the page.
    const element = chart.current!;
    const listener = (event: WheelEvent): void => onWheel(event);
    element.addEventListener('wheel', listener, { passive: false });
    return () => element.removeEventListener('wheel', listener);
  }, [chart]);

  const startingPick = (): Pick => ({ at: clampToSpan(tab.navigation.referenceTime() ?? span.from), anchor: null });

  function moveTo(time: Micros, extend: boolean): void {
    const { at, anchor } = pick ?? startingPick();
    const moved = zoom.state.span && time !== clampToSpan(time) ? panned(span, time - at, timeline) : null;
    const { from, until } = moved ?? span;
    if (moved) zoom.show(moved);
    setPick({ at: Math.max(from, Math.min(until - 1, time)), anchor: extend ? (anchor ?? at) : null });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const from = pick ?? startingPick();
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in KEY_STEPS) moveTo(from.at + KEY_STEPS[key]! * timeline.step, shiftKey);
    else if (key === 'Home' || key === 'End') moveTo(key === 'Home' ? span.from : span.until - 1, shiftKey);
    else if (key === 'Enter') act(from);
    else if (key === '+' || key === '=') zoomBy(1 / ZOOM_STEP);
    else if (key === '-') zoomBy(ZOOM_STEP);
    else if (key === '0') zoom.show(null);
    else if (key === 'Backspace' || key === 'Delete') void tab.view.change({ range: null });
    else if (key === 'Escape' && from.anchor !== null) setPick({ at: from.at, anchor: null });
    else if (key === 'Escape') focusOn('table');
    else return;
    if (key === 'Escape') setPressedAt(null);
    event.preventDefault();
  }

  const handlers = {
    onKeyDown,
    onFocus: () => setPick((old) => old ?? startingPick()),
    onBlur: () => setPick(null),
    onPointerDown(event: PointerEvent): void {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setPressedAt({ x: event.clientX, time: timeAt(event.clientX) });
      setPick({ at: timeAt(event.clientX), anchor: null });
    },
    onPointerMove({ clientX }: PointerEvent): void {
      const isDrag = pressedAt && (pick?.anchor === pressedAt.time || Math.abs(clientX - pressedAt.x) >= DRAG_PIXELS);
      setPick({ at: timeAt(clientX), anchor: isDrag ? pressedAt.time : null });
    },
    onPointerUp({ clientX }: PointerEvent): void {
      if (!pressedAt) return;
      setPressedAt(null);
      act({ at: timeAt(clientX), anchor: Math.abs(clientX - pressedAt.x) >= DRAG_PIXELS ? pressedAt.time : null });
      focusOn('table');
    },
    onPointerCancel: () => setPressedAt(null),
    onPointerLeave: () => setPick(null),
  };

  return {
    handlers,
    /** The bucket under the pointer, and the other end of the range being selected. */
    picked: pick && { at: bucketOf(pick.at), other: bucketOf(pick.anchor ?? pick.at), isRange: pick.anchor !== null },
    zoomIn: () => zoomBy(1 / ZOOM_STEP),
    zoomOut: () => zoomBy(ZOOM_STEP),
  };
}
