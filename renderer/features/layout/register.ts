import { registerStoredState } from '../../model/tab/tab-storage.ts';
import { sideBySide } from '../../model/tabs/side-by-side.ts';
import { registerTabCommands } from '../../model/tabs/tab-commands.ts';
import { tabs } from '../../model/tabs/tabs.ts';
import { registerCommands } from '../../platform/commands/commands.ts';
import { settings } from '../../platform/stores/settings.ts';
import { centre, tabBarItems, toolbarItems } from './regions.tsx';
import { SideBySideButton, toggleSideBySide } from './side-by-side-button.tsx';
import { focusNextPane } from './log-columns.tsx';
import { SidePanelButton } from './side-panel.tsx';
import { sidePanel } from './side-panel-state.ts';
import { ThemeButton } from './tab-bar.tsx';
import { ViewStrip } from './view-strip.tsx';

registerCommands({
  closeTab: () => tabs.state.shown && tabs.close(tabs.state.shown),
  nextTab: () => tabs.step(1),
  previousTab: () => tabs.step(-1),
  theme: () => settings.nextTheme(),
});
registerTabCommands({
  sidePanel: () => sidePanel.toggle(),
  sideBySide: toggleSideBySide,
  scrollTogether: (tab) => sideBySide.toggleScrolling(tab),
  nextPane: focusNextPane,
});
registerStoredState('pair', (tab) => sideBySide.storedWith(tab));

tabBarItems.add(SideBySideButton, { order: 5 });
tabBarItems.add(ThemeButton, { order: 30 });
toolbarItems.add(SidePanelButton, { order: 10 });
centre.add(ViewStrip, { order: 30 });
