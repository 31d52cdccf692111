import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { rightPanels, toolbarIcons } from '../../layout/regions.tsx';
import { EntryPanel, EntryPanelButton } from './entry-panel.tsx';
import { entryPanel } from './entry-panel-state.ts';

registerTabCommands({ entryPanel: () => entryPanel.show(!entryPanel.isOpen) });
rightPanels.add(EntryPanel);
toolbarIcons.add(EntryPanelButton, { order: 50 });
