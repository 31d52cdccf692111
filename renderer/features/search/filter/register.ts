import { SEVERITY_TERMS } from '../../../../shared/api/stats-model.ts';
import { queryError } from '../../../model/log/query-error.ts';
import { registerStoredState } from '../../../model/tab/tab-storage.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { focusOn } from '../../../platform/focus.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { noMatchNotes, tabLayers, toolbarItems, viewNotes } from '../../layout/regions.tsx';
import { commandItem, rowMenuItems, type MenuItem } from '../../table/row-menu/row-menu-items.ts';
import { Alternatives } from './alternatives.tsx';
import { FilterBar } from './filter-bar.tsx';
import { QueryWarnings, QueryWarningsUnderRows } from './query-warnings.tsx';
import { actOnTerm, selectedTerm, SELECTION_COMMANDS, type SelectionCommand } from './selected-term.ts';
import { SelectionActions } from './selection-actions.tsx';
import { TermChips } from './term-chips.tsx';

function onSelection(command: SelectionCommand, tab: Tab): void {
  const term = selectedTerm(tab);
  if (term === null) notify('Select some text in one line of an entry first.');
  else actOnTerm(command, tab, term);
}

function selectionItem(command: SelectionCommand, tab: Tab): MenuItem | null {
  const term = selectedTerm(tab);
  return term === null ? null : commandItem(command, { run: () => actOnTerm(command, tab, term) });
}

function focusTerms({ filter: { state } }: Tab): void {
  if (state.text.trim() === '' && state.disabled.length === 0) notify('The filter has no terms yet.');
  else focusOn('terms');
}

registerTabCommands({
  filterTerms: focusTerms,
  undoFilter: (tab) => tab.filter.history.step('undo'),
  redoFilter: (tab) => tab.filter.history.step('redo'),
  filterSelection: (tab) => onSelection('filterSelection', tab),
  excludeSelection: (tab) => onSelection('excludeSelection', tab),
  highlightSelection: (tab) => onSelection('highlightSelection', tab),
  filter: () => focusOn('filter'),
  clearFilter: (tab) => tab.filter.replace(''),
  showErrors: (tab) => tab.filter.add(SEVERITY_TERMS.error),
  showUnmatched: (tab) => tab.filter.add('is:unmatched'),
});

registerStoredState('disabledTerms', ({ filter }) => ({
  save: () => (filter.state.disabled.length > 0 ? [...filter.state.disabled] : undefined),
  restore: (disabled) =>
    filter.restore(
      filter.state.text,
      disabled?.filter(({ term }) => term.trim() !== '' && !queryError(term)),
    ),
  subscribe: (onChange) => filter.subscribe(({ disabled }, before) => disabled !== before.disabled && onChange()),
}));

for (const command of SELECTION_COMMANDS) rowMenuItems.add((tab) => selectionItem(command, tab), { order: 15 });
tabLayers.add(SelectionActions);
viewNotes.add(TermChips, { order: 5 });
noMatchNotes.add(Alternatives, { order: 20 });
toolbarItems.add(FilterBar, { order: 20 });
noMatchNotes.add(QueryWarnings, { order: 10 });
viewNotes.add(QueryWarningsUnderRows, { order: 50 });
