import type { Tab } from '../../../model/tab/tab.ts';
import { registerTabCommands, withTimestamps } from '../../../model/tabs/tab-commands.ts';
import { viewNotes } from '../../layout/regions.tsx';
import { commandItem, rowMenuItems, type MenuItem } from '../row-menu/row-menu-items.ts';
import { contextOf } from './context.ts';
import { ContextNote, ElapsedNote } from './context-notes.tsx';

registerTabCommands({
  showContext: (tab) => contextOf(tab).show(),
  hideContext: (tab) => contextOf(tab).hide(),
  elapsed: withTimestamps((tab) => contextOf(tab).toggleElapsed()),
  elapsedFromHere: withTimestamps((tab) => contextOf(tab).toggleOrigin()),
});

viewNotes.add(ContextNote, { order: 30 });
viewNotes.add(ElapsedNote, { order: 40 });

function showContextItem(tab: Tab): MenuItem | null {
  const { query, grouping } = tab.view.state;
  return query !== '' && !grouping ? commandItem('showContext') : null;
}

function hideContextItem(tab: Tab): MenuItem | null {
  return contextOf(tab).state.shownIn === tab.view.state.scan?.id ? commandItem('hideContext') : null;
}

function elapsedItem(tab: Tab): MenuItem | null {
  return typeof tab.selection.state.current?.time === 'number' ? commandItem('elapsedFromHere') : null;
}

rowMenuItems.add(showContextItem, { order: 30 });
rowMenuItems.add(hideContextItem, { order: 40 });
rowMenuItems.add(elapsedItem, { order: 60 });
