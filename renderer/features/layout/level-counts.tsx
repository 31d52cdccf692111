import { useState } from 'react';
import { SEVERITY_TERMS, type LevelCounts as Counts } from '../../../shared/api/stats-model.ts';
import { splitTerms } from '../../../shared/query/edit-terms.ts';
import { isNarrowed } from '../../model/log/describe-view.ts';
import { queryError } from '../../model/log/query-error.ts';
import type { Tab } from '../../model/tab/tab.ts';
import { useCounts } from '../../platform/engine/use-counts.ts';
import { useStore } from '../../ui/state/store.ts';
import { writeCount } from '../../ui/text/write-number.ts';
import type { TabProps } from './region.tsx';

/** Null while the counts of a filtered view are not known. They wait for its scan, which says what can be skipped. */
function useViewCounts(tab: Tab): Counts | null {
  const view = useStore(tab.view);
  const { scan } = view;
  // A growing log is rescanned all the time, which must not cancel the count.
  const [scanned, setScanned] = useState<number | null>(null);
  if (scan?.scanned === 1 && scanned !== scan.id) setScanned(scan.id);
  const request = scan && scanned === scan.id && isNarrowed(view) ? { view: scan.id } : null;
  const { value, fresh } = useCounts('countLevels', request, scan?.revision ?? 0);
  return request && fresh ? value : null;
}

function LevelCount({ tab, level, count }: TabProps & { level: keyof Counts; count: number | undefined }) {
  const term = SEVERITY_TERMS[level];
  const isOn = useStore(tab.view, ({ query }) => !queryError(query) && splitTerms(query).includes(term));
  return (
    <button
      className={`status-button ${level === 'warn' ? 'wide-only' : ''}`}
      title={isOn ? `Remove ${term} from the filter` : `Add ${term} to the filter`}
      aria-pressed={isOn}
      onClick={() => (isOn ? tab.filter.remove(term) : tab.filter.add(term))}
    >
      <span className="level-dot" data-level={level} /> {count === undefined ? '…' : writeCount(count)} {level}
    </button>
  );
}

/** The errors and warnings in the view. A level that the whole log lacks is left out. */
export function LevelCounts({ tab }: TabProps) {
  const levels = useStore(tab.log, (log) => log.levels);
  const totals = { error: (levels.error ?? 0) + (levels.fatal ?? 0), warn: levels.warn ?? 0 };
  const inView = useViewCounts(tab);
  const counts = useStore(tab.view, isNarrowed) ? inView : totals;
  return (['error', 'warn'] as const).map(
    (level) => totals[level] > 0 && <LevelCount key={level} tab={tab} level={level} count={counts?.[level]} />,
  );
}
