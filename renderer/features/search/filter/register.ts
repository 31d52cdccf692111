import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { focusOn } from '../../../platform/focus.ts';
import { noMatchNotes, toolbarItems, viewNotes } from '../../layout/regions.tsx';
import { FilterBar } from './filter-bar.tsx';
import { QueryWarnings, QueryWarningsUnderRows } from './query-warnings.tsx';

registerTabCommands({
  filter: () => focusOn('filter'),
  clearFilter: (tab) => tab.filter.replace(''),
  showErrors: (tab) => tab.filter.replace('level>=error'),
  showUnmatched: (tab) => tab.filter.replace('is:unmatched'),
});

toolbarItems.add(FilterBar, { order: 20 });
noMatchNotes.add(QueryWarnings, { order: 10 });
viewNotes.add(QueryWarningsUnderRows, { order: 50 });
