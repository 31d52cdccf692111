import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { registerTabDialog, viewNotes } from '../../layout/regions.tsx';
import { fieldButtons } from '../../table/entry/field-row.tsx';
import { commandItem, rowMenuItems } from '../../table/row-menu/row-menu-items.ts';
import { ExtractDialog } from './extract-dialog.tsx';
import { GroupDialog } from './group-dialog.tsx';
import {
  EverythingWithButton,
  everythingWithItem,
  EverythingWithNote,
  GroupingNote,
  makeFieldItem,
} from './correlation-controls.tsx';
import { extractDialog, correlationOf } from './correlation.ts';
import { groupDialog } from './use-group-form.ts';

registerTabCommands({
  everythingWith: (tab) => correlationOf(tab).showEverythingWith(),
  group: () => groupDialog.show(),
  ungroup: (tab) => correlationOf(tab).group(null),
  makeField: (tab) => correlationOf(tab).askToExtract(),
});

registerTabDialog(groupDialog, GroupDialog);
registerTabDialog(extractDialog, ExtractDialog);
viewNotes.add(GroupingNote, { order: 10 });
viewNotes.add(EverythingWithNote, { order: 20 });
fieldButtons.add(EverythingWithButton);

rowMenuItems.add(everythingWithItem, { order: 50 });
rowMenuItems.add(makeFieldItem, { order: 70 });
rowMenuItems.add(() => commandItem('group'), { order: 80 });
