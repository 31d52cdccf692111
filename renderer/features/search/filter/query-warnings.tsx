import { TriangleAlert } from 'lucide-react';
import { useMemo, useState } from 'react';
import { withFieldRenamed } from '../../../../shared/query/write-query.ts';
import type { Warning } from '../../../../shared/warning.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { useDebounced } from '../../../ui/state/use-debounced.ts';
import type { TabProps } from '../../layout/region.tsx';

/** Asks once the scan has ended and typing has paused, and again when the log has doubled or is parsed differently. */
function useQueryWarnings(tab: Tab): Warning[] {
  const view = useStore(tab.view, ({ query, grouping, scan }) => ((query !== '' || grouping) && scan ? scan.id : null));
  const isScanned = useStore(tab.view, ({ scan }) => scan?.scanned === 1);
  const logVersion = useStore(
    tab.log,
    ({ generation, entries, fields }) => `${generation} ${Math.floor(Math.log2(entries))} ${fields.length}`,
  );
  const current = `${view} ${logVersion}`;
  // A growing log is rescanned all the time, which must not make the warnings flicker.
  const [scanned, setScanned] = useState('');
  if (isScanned && scanned !== current) setScanned(current);
  const [debounced] = useDebounced(scanned);
  const isDue = debounced === current;
  const load = useMemo(
    () => (view === null || !isDue ? null : (signal: AbortSignal) => engine.call('checkQuery', { view }, { signal })),
    [view, isDue],
  );
  const { value, fresh } = useAsync(load);
  return (fresh && value) || [];
}

function QueryWarning({ tab, warning }: TabProps & { warning: Warning }) {
  const { field, nearest } = warning.code === 'field-unknown' ? warning.data : { field: '', nearest: undefined };
  return (
    <div className="query-warning" role="note" aria-label="Filter warning">
      <TriangleAlert size={13} />
      <span>{warning.message}</span>
      {nearest !== undefined && (
        <button
          className="button"
          onClick={() => tab.filter.replace(withFieldRenamed(tab.filter.state.text, field, nearest))}
        >
          Use that field
        </button>
      )}
    </div>
  );
}

export function QueryWarnings({ tab }: TabProps) {
  return useQueryWarnings(tab).map((warning) => <QueryWarning key={warning.message} tab={tab} warning={warning} />);
}

/** An empty table shows the warnings itself. */
export function QueryWarningsUnderRows({ tab }: TabProps) {
  return useStore(tab.view, ({ scan }) => (scan?.matches ?? 0) > 0) && <QueryWarnings tab={tab} />;
}
