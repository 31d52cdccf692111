import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { registerTabDialog } from '../../layout/regions.tsx';
import { FormatEditor } from './format-editor.tsx';
import { formatDialog } from './use-format-editor.ts';

registerTabCommands({ editFormat: () => formatDialog.show() });
registerTabDialog(formatDialog, FormatEditor);
