import { ChevronsDown, ChevronsUp } from 'lucide-react';
import type { MouseEvent } from 'react';
import { SECOND, type Micros } from '../../../../shared/time/micros.ts';
import { writeElapsed } from '../../../../shared/time/write-elapsed.ts';
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { useStore } from '../../../ui/state/store.ts';
import { contextOf } from './context.ts';
import './context.css';

/** What a row needs to know about its neighbours. Plain values, so that a row re-renders only when they change. */
export interface Neighbours {
  timeAbove: Micros | null;
  /** Set for a context row with hidden entries next to it. */
  gap: 'above' | 'below' | null;
}

const isApart = (upper?: PlacedRow, lower?: PlacedRow): boolean =>
  upper !== undefined &&
  upper.source === lower?.source &&
  (upper.reversed ? lower.end < upper.offset : upper.end < lower.offset);

export function neighboursOf(rows: readonly PlacedRow[], index: number): Neighbours {
  const [above, row, below] = [rows[index - 1], rows[index]!, rows[index + 1]];
  const gap = isApart(above, row) ? 'above' : isApart(row, below) ? 'below' : null;
  return { timeAbove: above?.time ?? null, gap: row.context ? gap : null };
}

export function Elapsed({ tab, row, timeAbove }: { tab: Tab; row: PlacedRow; timeAbove: Micros | null }) {
  const origin = useStore(contextOf(tab), (state) => state.origin);
  const since = origin?.time ?? timeAbove;
  if (origin?.key === row.key) return <span className="elapsed-origin">from here</span>;
  if (row.time === null || since === null) return null;
  const isLong = !origin && Math.abs(row.time - since) >= SECOND;
  return <span className={isLong ? 'elapsed-long' : undefined}>{writeElapsed(row.time - since)}</span>;
}

/** Keyboard users have a command for this, so the button is out of the tab order, like the fold buttons. */
export function ContextGap({ tab, row, gap }: { tab: Tab; row: PlacedRow; gap: Neighbours['gap'] }) {
  if (!gap) return null;
  const showMore = (event: MouseEvent): void => {
    event.stopPropagation();
    void contextOf(tab).show(row);
    focusOn('table');
  };
  return (
    <div className="context-gap" role="gridcell" data-side={gap}>
      <button tabIndex={-1} aria-label={`More context ${gap}`} onClick={showMore}>
        {gap === 'above' ? <ChevronsUp size={12} /> : <ChevronsDown size={12} />} more
      </button>
    </div>
  );
}
