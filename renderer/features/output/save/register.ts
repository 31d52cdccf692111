import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { registerTabDialog, toolbarItems } from '../../layout/regions.tsx';
import { copyCommand } from './copy-command.ts';
import { ExportDialog } from './export-dialog.tsx';
import { SaveButtons } from './save-buttons.tsx';
import { SaveDialog } from './save-dialog.tsx';
import { askToSave, saveDialog } from './save-slice.ts';
import { exportDialog } from './use-export-form.ts';

registerTabCommands({
  saveSlice: askToSave,
  export: (tab) => tab.filter.confirm() && exportDialog.show(),
  copyCommand,
});

registerTabDialog(saveDialog, SaveDialog);
registerTabDialog(exportDialog, ExportDialog);
toolbarItems.add(SaveButtons, { order: 70 });
