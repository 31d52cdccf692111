import { registerTabCommands, withTimestamps } from '../../../model/tabs/tab-commands.ts';
import { sidePanes, togglePane } from '../../layout/side-panel-state.ts';
import { timelineButtons } from '../timeline/timeline.tsx';
import { ChangesButton } from './changes-button.tsx';
import { changesPane } from './changes-pane.tsx';
import { patternsPane } from './patterns-pane.tsx';

registerTabCommands({
  patterns: () => togglePane(patternsPane),
  whatChanged: withTimestamps(() => togglePane(changesPane)),
});

sidePanes.add(patternsPane, { order: 20 });
sidePanes.add(changesPane, { order: 30 });
timelineButtons.add(ChangesButton);
