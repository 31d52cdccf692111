import { useState, type KeyboardEvent, type PointerEvent } from 'react';
import type { FieldSeries } from '../../../../shared/api/stats-model.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { sortingOf } from '../../../model/tab/sorting.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { lengthOf } from '../timeline/spans.ts';
import { chartOf } from './chart-state.ts';
import { bandBetween, bandTerm, valuesOfBand, type Plot } from './plot.ts';

interface Point {
  bucket: number;
  /** From 0 at the bottom to 1 at the top. */
  height: number;
}

/** The pointer or the keyboard's position, and where a drag or a move with Shift began. */
interface Pick {
  at: Point;
  anchor: Point | null;
}

/** A drag along the time axis wavers, and must not select a band by accident. */
const MIN_BAND_HEIGHT = 0.15;
const KEY_HEIGHT = 1 / 6;
/** A drag that ends this near the top or the bottom is meant to reach it. */
const EDGE_HEIGHT = 0.04;
const KEY_MOVES: Record<string, [buckets: number, height: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  PageDown: [-10, 0],
  PageUp: [10, 0],
  Home: [-Infinity, 0],
  End: [Infinity, 0],
  ArrowDown: [0, -KEY_HEIGHT],
  ArrowUp: [0, KEY_HEIGHT],
};

/** The bucket of the highest value, which is where the keyboard starts. */
function peakOf({ series }: FieldSeries): number {
  const cells = series.flatMap(({ buckets }) =>
    buckets.map((cell, bucket) => ({ bucket, max: cell?.max ?? -Infinity })),
  );
  return cells.reduce((peak, cell) => (cell.max > peak.max ? cell : peak), { bucket: 0, max: -Infinity }).bucket;
}

/** What the pointer and the keys do on the plot: point, list a bucket's highest entries, choose a range or a band. */
export function usePlotInput(tab: Tab, field: string, data: FieldSeries, plot: Plot, span: TimeSpan) {
  const { grid } = data;
  const [pick, setPick] = useState<Pick | null>(null);
  const start = (): Pick => ({ at: { bucket: peakOf(data), height: 1 }, anchor: null });

  function within(bucket: number, height: number): Point {
    const snapped = height < EDGE_HEIGHT ? 0 : height > 1 - EDGE_HEIGHT ? 1 : height;
    return { bucket: Math.max(0, Math.min(grid.count - 1, bucket)), height: snapped };
  }

  function pointOf({ currentTarget, clientX, clientY }: PointerEvent): Point {
    const { left, width, bottom, height } = currentTarget.getBoundingClientRect();
    const time = span.from + ((clientX - left) / width) * lengthOf(span);
    return within(Math.floor((time - grid.from) / grid.step), (bottom - clientY) / height);
  }

  function selectionOf({ at, anchor }: Pick) {
    const other = anchor ?? at;
    const isBand = plot.hasBands && Math.abs(at.height - other.height) >= MIN_BAND_HEIGHT;
    const isRange = Math.abs(at.bucket - other.bucket) > (isBand ? 1 : 0);
    const from = grid.from + Math.min(at.bucket, other.bucket) * grid.step;
    const until = grid.from + (Math.max(at.bucket, other.bucket) + 1) * grid.step;
    const band = isBand ? bandBetween(plot, at.height, other.height) : null;
    const values = valuesOfBand(plot, band ?? [0, 1]);
    const term = bandTerm(field, data.unit, values);
    return {
      ...at,
      times: isBand && !isRange ? null : { from, until },
      band,
      values,
      term,
      isChoice: isBand || isRange,
    };
  }

  function act(chosen: Pick): void {
    const { times, values, term, isChoice } = selectionOf(chosen);
    setPick({ at: chosen.at, anchor: null });
    if (term !== '') chartOf(tab).chooseBand(field, term, values);
    if (times) void tab.view.change({ range: times });
    if (!isChoice) sortingOf(tab).sortBy({ field, descending: true });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { at, anchor } = pick ?? start();
    const move = KEY_MOVES[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (move) {
      const next = within(at.bucket + move[0], at.height + move[1]);
      setPick({ at: next, anchor: event.shiftKey ? (anchor ?? at) : null });
    } else if (event.key === 'Enter') act({ at, anchor });
    else if (event.key === 'Escape' && anchor) setPick({ at, anchor: null });
    else if (event.key === 'Escape') focusOn('table');
    else return;
    event.preventDefault();
  }

  const handlers = {
    onKeyDown,
    onFocus: () => setPick((old) => old ?? start()),
    onBlur: () => setPick(null),
    onPointerDown(event: PointerEvent): void {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setPick({ at: pointOf(event), anchor: pointOf(event) });
    },
    onPointerMove: (event: PointerEvent) =>
      setPick({ at: pointOf(event), anchor: event.buttons === 1 ? (pick?.anchor ?? null) : null }),
    onPointerUp(event: PointerEvent): void {
      if (!pick?.anchor) return;
      act({ at: pointOf(event), anchor: pick.anchor });
      focusOn('table');
    },
    onPointerCancel: () => setPick(null),
    onPointerLeave: () => setPick(null),
  };
  return { handlers, picked: pick && selectionOf(pick) };
}
