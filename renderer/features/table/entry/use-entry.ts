import { positionOf } from '../../../../shared/api/cursor.ts';
import { useMemo } from 'react';
import type { EntryDetail } from '../../../../shared/api/model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync, type AsyncResult } from '../../../ui/state/use-async.ts';

/** The current entry in full. It is reloaded when it grows, and when indexing makes its line number known. */
export function useEntry(tab: Tab): AsyncResult<EntryDetail> {
  const current = useStore(tab.selection, (state) => state.current);
  const end = useStore(
    tab.feed,
    ({ loaded }) => loaded.rows.find(({ key }) => key === current?.key)?.end ?? current?.end,
  );
  const indexed = useStore(tab.log, (log) => log.indexed === 1);
  // A group is read through its view, and grows at any of its entries. A new view may bring new fields.
  const view = useStore(tab.view, ({ scan }) => scan?.id);
  const lines = useStore(tab.feed, ({ loaded }) => loaded.rows.find(({ key }) => key === current?.key)?.lineCount);
  const version = `${end} ${indexed} ${lines}`;
  const load = useMemo(() => {
    if (!current || !version) return null;
    const position = positionOf(current);
    return (signal: AbortSignal) => engine.call('readEntry', { log: tab.id, position, view }, { signal });
  }, [tab, current, version, view]);
  return useAsync(load);
}
