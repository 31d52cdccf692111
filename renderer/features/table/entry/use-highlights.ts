import { useMemo } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { HighlightedText } from './pretty/highlighted-words.ts';

/** What the rules colour in the current entry's row, by field name; `message` is a name too. */
export function useHighlights(tab: Tab): ReadonlyMap<string, HighlightedText> {
  const current = useStore(tab.selection, (state) => state.current);
  // The loaded rows are read again when the rules change.
  const row = useStore(tab.feed, ({ loaded }) => loaded.rows.find(({ key }) => key === current?.key)) ?? current;
  return useMemo(() => {
    if (!row?.words) return new Map();
    const values = new Map([...row.fields, ['message', row.message]]);
    return new Map(row.words.map(([name, words]) => [name, { text: String(values.get(name)), words }]));
  }, [row]);
}
