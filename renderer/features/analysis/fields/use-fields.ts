import { useState } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { useCounts } from '../../../platform/engine/use-counts.ts';
import { useStore } from '../../../ui/state/store.ts';
import { fieldNames, openFieldsOf } from './open-fields.ts';

export function useFields(tab: Tab) {
  const names = fieldNames(useStore(tab.log));
  const scan = useStore(tab.view, (state) => state.scan);
  const openFields = openFieldsOf(tab);
  useStore(openFields);
  const open = openFields.among(names);
  // Stop applies only to the current query and fields; changing either restarts the count.
  const requestKey = JSON.stringify([scan?.id, open]);
  const [stoppedAt, setStoppedAt] = useState<string | null>(null);
  const isStopped = stoppedAt === requestKey;
  const request = scan && open.length > 0 && !isStopped ? { view: scan.id, fields: open } : null;
  const { value, fresh, done, error } = useCounts('countFields', request, scan?.revision ?? 0);
  return {
    names,
    open,
    countsOf: (name: string) => value?.find((counts) => counts.name === name) ?? null,
    fresh,
    done: open.length > 0 ? done : 1,
    error,
    isStopped,
    toggle: (name: string) => openFields.toggle(name, names),
    stopOrResume: () => setStoppedAt(isStopped ? null : requestKey),
  };
}
