import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { focusOn } from '../../../platform/focus.ts';
import { toolbarItems } from '../../layout/regions.tsx';
import { FilterBar } from './filter-bar.tsx';

registerTabCommands({
  filter: () => focusOn('filter'),
  clearFilter: (tab) => tab.filter.replace(''),
  showErrors: (tab) => tab.filter.replace('level>=error'),
  showUnmatched: (tab) => tab.filter.replace('is:unmatched'),
});

toolbarItems.add(FilterBar, { order: 20 });
