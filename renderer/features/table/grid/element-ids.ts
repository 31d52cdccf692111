// Up to four tables show at once, and an entry may be in two of them.
import type { PlacedRow } from '../../../model/rows/row-window.ts';
import { useActivePane } from '../../../model/tab/split.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { useStore } from '../../../ui/state/store.ts';

const paneId = (pane: Tab): string => `log-${pane.id}${pane === pane.owner ? '' : '-whole'}`;

export const rowId = (pane: Tab, { source, offset }: PlacedRow): string => `${paneId(pane)}-entry-${source}-${offset}`;

/** The table that commands apply to is always `log-entries`. */
export function useGridId(pane: Tab): string {
  const isTabActive = useStore(tabs, ({ active }) => active === pane.owner);
  return useActivePane(pane) === pane && isTabActive ? 'log-entries' : paneId(pane);
}
