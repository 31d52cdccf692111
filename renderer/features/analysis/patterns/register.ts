import { registerTabCommands, withTimestamps } from '../../../model/tabs/tab-commands.ts';
import { registerTabDialog } from '../../layout/regions.tsx';
import { sidePanes, togglePane } from '../../layout/side-panel-state.ts';
import { timelineButtons } from '../timeline/timeline.tsx';
import { ChangesButton } from './changes-button.tsx';
import { changesPane } from './changes-pane.tsx';
import { CompareDialog, compareDialog } from './compare-dialog.tsx';
import { patternsPane } from './patterns-pane.tsx';

registerTabCommands({
  patterns: () => togglePane(patternsPane),
  whatChanged: withTimestamps(() => togglePane(changesPane)),
  compareWith: () => compareDialog.show(),
});

registerTabDialog(compareDialog, CompareDialog);
sidePanes.add(patternsPane, { order: 20 });
sidePanes.add(changesPane, { order: 30 });
timelineButtons.add(ChangesButton);
