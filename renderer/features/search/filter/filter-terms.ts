// The filter as a list of terms. Those that are on are read from its text, so the two cannot disagree.
import { joinTerms, splitTerms } from '../../../../shared/query/edit-terms.ts';
import type { DisabledTerm } from '../../../../shared/api/workspace-model.ts';
import type { Tab } from '../../../model/tab/tab.ts';

export interface FilterTerm {
  term: string;
  isOn: boolean;
}

/** `query` must be valid. */
export function termsOfFilter(query: string, disabled: readonly DisabledTerm[]): FilterTerm[] {
  const written = splitTerms(query);
  const terms = written.map((term) => ({ term, isOn: true }));
  // Typing a term that is off switches it on.
  for (const { term, index } of disabled) if (!written.includes(term)) terms.splice(index, 0, { term, isOn: false });
  return terms;
}

export function setTerms(tab: Tab, terms: readonly FilterTerm[]): void {
  const text = joinTerms(terms.filter(({ isOn }) => isOn).map(({ term }) => term));
  const disabled = terms.flatMap(({ term, isOn }, index) => (isOn ? [] : [{ term, index }]));
  tab.filter.replace(text, disabled);
}
