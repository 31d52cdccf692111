import { sortingOf } from '../../../model/tab/sorting.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { paneLayers, registerTabDialog, viewNotes } from '../../layout/regions.tsx';
import { SortDialog, sortDialog, SortNote } from './sort-controls.tsx';
import { SortedTable } from './sorted-table.tsx';

function sortOrReturn(tab: Tab): void {
  const { sort, isShown } = sortingOf(tab).state;
  if (sort && !isShown) sortingOf(tab).stepBack();
  else sortDialog.show();
}

registerTabCommands({ sort: sortOrReturn });
registerTabDialog(sortDialog, SortDialog);
paneLayers.add(SortedTable);
viewNotes.add(SortNote, { order: 5 });
