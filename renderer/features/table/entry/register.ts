import { flushSync } from 'react-dom';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { focusOn } from '../../../platform/focus.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { rightPanels, toolbarIcons } from '../../layout/regions.tsx';
import { EntryPanel, EntryPanelButton } from './entry-panel.tsx';
import { entryPanel } from './entry-panel-state.ts';

registerTabCommands({
  entryPanel: () => entryPanel.show(!entryPanel.isOpen),
  searchEntry() {
    flushSync(() => entryPanel.show(true));
    focusOn('entry');
  },
  dockEntryPanel() {
    settings.change({ entryDock: settings.state.entryDock === 'below' ? 'right' : 'below' });
    entryPanel.show(true);
  },
});
rightPanels.add(EntryPanel);
toolbarIcons.add(EntryPanelButton, { order: 50 });
