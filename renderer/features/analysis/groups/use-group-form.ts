import { useState, type SyntheticEvent } from 'react';
import { toErrorData } from '../../../../shared/errors.ts';
import { canonicalName, likeliestId } from '../../../../shared/query/id-fields.ts';
import { boundaryQuery } from '../../../../shared/query/group-query.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useStore } from '../../../ui/state/store.ts';
import { correlationOf } from './correlation.ts';

export const groupDialog = new Overlay();

const MAX_OFFERED = 14;

function errorIn(expression: string): string | null {
  try {
    if (expression !== '') boundaryQuery(expression);
    return null;
  } catch (error) {
    return toErrorData(error).message;
  }
}

export function useGroupForm(tab: Tab) {
  const fields = useStore(tab.log, (log) => log.fields);
  const names = fields.toSorted((a, b) => b.share - a.share).map(({ name }) => name);
  const likeliest = likeliestId(names);
  const first = tab.view.state.grouping ?? correlationOf(tab).state.lastGrouping;
  const [texts, setTexts] = useState({
    by: first?.by.join(', ') ?? likeliest ?? '',
    start: first?.start ?? '',
    end: first?.end ?? '',
  });
  const by = texts.by.split(',').flatMap((name) => name.trim() || []);
  const errors = { start: errorIn(texts.start), end: errorIn(texts.end) };
  const isValid = by.length > 0 && !errors.start && !errors.end;
  const type = (name: keyof typeof texts, text: string): void => setTexts({ ...texts, [name]: text });
  const spellingsOf = (name: string): string[] => names.filter((other) => canonicalName(other) === canonicalName(name));
  function finish(isGrouped: boolean): void {
    groupDialog.hide();
    correlationOf(tab).group(isGrouped ? { by, start: texts.start || undefined, end: texts.end || undefined } : null);
  }
  return {
    texts,
    type,
    by,
    errors,
    isValid,
    offered: [...new Set([likeliest ?? [], names].flat())].slice(0, MAX_OFFERED),
    otherSpellings: by.flatMap(spellingsOf).filter((name) => !by.includes(name)),
    unseen: by.filter((name) => spellingsOf(name).length === 0 && !['source', 'level', 'message'].includes(name)),
    toggle: (name: string) =>
      type('by', (by.includes(name) ? by.filter((other) => other !== name) : [...by, name]).join(', ')),
    ungroup: () => finish(false),
    submit(event: SyntheticEvent): void {
      event.preventDefault();
      if (isValid) finish(true);
    },
  };
}
