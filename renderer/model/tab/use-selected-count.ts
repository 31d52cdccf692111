import { useMemo } from 'react';
import { engine } from '../../platform/engine/connection.ts';
import { useStore } from '../../ui/state/store.ts';
import { useAsync } from '../../ui/state/use-async.ts';
import { useActivePane } from './split.ts';
import type { Tab } from './tab.ts';

/** How many entries the selected run holds; null without one. */
export function useSelectedCount(tab: Tab): number | null {
  const pane = useActivePane(tab);
  const run = useStore(pane.selection, (state) => state.run);
  const scan = useStore(pane.view, (state) => state.scan);
  const load = useMemo(
    () => run && scan && ((signal: AbortSignal) => engine.call('countEntries', { view: scan.id, ...run }, { signal })),
    [run, scan],
  );
  return useAsync(load).value;
}
