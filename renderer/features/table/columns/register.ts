import { DEFAULT_FONT_SIZE } from '../../../../shared/api/font-size.ts';
import { registerStoredState } from '../../../model/tab/tab-storage.ts';
import { registerPaneCommands, registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { onLoad } from '../../../platform/startup.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { toolbarIcons } from '../../layout/regions.tsx';
import { columnsOf } from './columns.ts';
import { ColumnsMenu, columnsPopover } from './columns-menu.tsx';
import { boundedFontSize, stepFontSize } from './font-size.tsx';
import { layouts } from './layouts.ts';
import { applyFontSize } from './metrics.ts';

function layOutEveryTab(): void {
  for (const tab of tabs.state.list) columnsOf(tab).layOut();
}

registerStoredState('columns', columnsOf);
registerTabCommands({
  columns: () => columnsPopover.show(),
  largerFont: () => stepFontSize(1),
  smallerFont: () => stepFontSize(-1),
  resetFont: () => settings.change({ fontSize: DEFAULT_FONT_SIZE }),
});
registerPaneCommands({ unfoldAll: ({ folds }) => folds.unfoldAll(!folds.state.all) });
toolbarIcons.add(ColumnsMenu, { order: 40 });

onLoad.add(() => layouts.load());
layouts.subscribe(layOutEveryTab);
settings.subscribe(({ fontSize }, before) => {
  if (fontSize === before.fontSize) return;
  applyFontSize(boundedFontSize(fontSize));
  layOutEveryTab();
});
