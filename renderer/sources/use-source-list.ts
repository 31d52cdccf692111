import { useState } from 'react';
import { includesIgnoringCase } from '../../shared/text/fold-case.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { filesBySet } from './sources.ts';

/** A thousand sources are narrowed by typing; only so many more are drawn at a time. */
const PAGE_SETS = 50;

export function useSourceList(tab: Tab) {
  const log = useStore(tab.log);
  const hidden = new Set(useStore(tab.view, (view) => view.hidden));
  const [typed, setTyped] = useState('');
  const [most, setMost] = useState(PAGE_SETS);
  const files = filesBySet(log);
  const wanted = typed.trim();
  const matching = [...log.sets.keys()].filter((set) => includesIgnoringCase(log.sets[set]!.name, wanted));
  const listed = matching
    .slice(0, most)
    .map((id) => ({ id, set: log.sets[id]!, files: files[id]!, on: !hidden.has(id) }));
  return { log, typed, setTyped, matching, listed, showMore: () => setMost(most + 2 * PAGE_SETS) };
}
