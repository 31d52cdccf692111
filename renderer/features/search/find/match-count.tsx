import { useEffect, useMemo } from 'react';
import { TOP } from '../../../../shared/api/cursor.ts';
import type { Cursor } from '../../../../shared/api/model.ts';
import { useActivePane } from '../../../model/tab/split.ts';
import { subviewPerPane } from '../../../model/tab/subview.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { useDebounced } from '../../../ui/state/use-debounced.ts';
import { counted, writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ViewMarks } from '../../table/grid/scrollbar-marks.tsx';
import { finderOf, searchedQuery } from './finder.ts';

const matchesOf = subviewPerPane();

/** Counts in the pane that Find steps through. The count outlasts a switch to another tab. */
export function useMatchCounting(tab: Tab): void {
  const { wholeLog, activePane } = useStore(tab.split);
  const view = useStore(activePane.view, ({ scan }) => scan?.id);
  const typed = useStore(finderOf(tab), searchedQuery);
  const [debounced] = useDebounced(typed);
  const query = debounced === typed ? typed : '';
  useEffect(() => {
    for (const pane of tab.panes) matchesOf(pane).search(pane === activePane && view !== undefined ? query : '');
  }, [tab, wholeLog, activePane, view, query]);
}

/** The current entry's number among the matches, from 1. Null if it is no match, and until all are counted. */
function useOrdinal(pane: Tab): number | null {
  const view = useStore(matchesOf(pane), ({ scan, isComplete }) => (isComplete ? scan?.id : undefined));
  const current = useStore(pane.selection, (state) => state.current);
  const load = useMemo(() => {
    if (view === undefined || !current) return null;
    return async (signal: AbortSignal) => {
      const countFrom = (from: Cursor) => engine.call('countEntries', { view, from, until: current.below }, { signal });
      return (await countFrom(current.above)) > 0 ? countFrom(TOP) : null;
    };
  }, [view, current]);
  return useAsync(load).value;
}

export function MatchCount({ tab }: TabProps) {
  const pane = useActivePane(tab);
  const { scan, isComplete } = useStore(matchesOf(pane));
  const ordinal = useOrdinal(pane);
  if (!scan) return null;
  const total = counted(scan.matches, 'match', 'matches');
  let text = ordinal === null ? total : `${writeCount(ordinal)} of ${writeCount(scan.matches)}`;
  if (!isComplete) text = `${total} so far`;
  if (scan.error) text = `At least ${total}`;
  return (
    <span className="find-count" title={scan.error?.message} aria-live={isComplete ? 'polite' : 'off'}>
      {text}
    </span>
  );
}

/** What Find matches, or else in the whole log of a split view what the filter matches. */
export function MatchMarks({ tab }: TabProps) {
  const found = useStore(matchesOf(tab), ({ scan }) => scan);
  const filtered = useStore(tab.owner.view, ({ query, range, bookmarked, scan }) =>
    tab !== tab.owner && (query || range || bookmarked) ? scan : null,
  );
  const scan = found ?? filtered;
  return scan && <ViewMarks tab={tab} kind="match" scan={scan} />;
}
