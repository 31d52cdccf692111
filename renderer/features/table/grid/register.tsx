import { WrapText } from 'lucide-react';
import type { Tab } from '../../../model/tab/tab.ts';
import { registerPaneCommands, registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { onLoad } from '../../../platform/startup.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { useStore } from '../../../ui/state/store.ts';
import { toolbarIcons } from '../../layout/regions.tsx';
import { loadLogFont } from '../columns/metrics.ts';
import { rowMarks } from './log-row.tsx';
import { ErrorMarks, scrollbarMarks } from './scrollbar-marks.tsx';
import { RotationMark } from './source-cells.tsx';
import { pickCurrent } from './table-keys.ts';

function toggleFold({ selection, folds }: Tab): void {
  const row = selection.onScreen()?.row;
  if (row && !folds.unfold(row, !folds.isUnfolded(row))) notify('This entry has only one line.');
}

function WrapButton() {
  const wrap = useStore(settings, (state) => state.wrap);
  return <CommandButton icon={WrapText} command="wrap" aria-pressed={wrap} />;
}

registerPaneCommands({
  fold: toggleFold,
  pick: pickCurrent,
  selectAll: (tab) => tab.selection.chooseAll(),
  copyEntries: (tab) => tab.selection.copy(),
});
registerTabCommands({
  wrap: () => settings.change({ wrap: !settings.state.wrap }),
});

onLoad.add(loadLogFont);
toolbarIcons.add(WrapButton, { order: 30 });
scrollbarMarks.add(ErrorMarks);
rowMarks.add(RotationMark, { order: 10 });
