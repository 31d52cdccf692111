import { Keyboard } from 'lucide-react';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { registerCommands } from '../../../platform/commands/commands.ts';
import { registerDialog, tabBarItems } from '../../layout/regions.tsx';
import { ShortcutsDialog, shortcutsDialog } from './shortcuts-dialog.tsx';

registerCommands({ shortcuts: () => shortcutsDialog.show() });
registerDialog(shortcutsDialog, ShortcutsDialog);
tabBarItems.add(() => <CommandButton icon={Keyboard} command="shortcuts" />, { order: 40 });
