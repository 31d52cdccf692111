import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { registerTabDialog } from '../../layout/regions.tsx';
import { highlightsDialog, HighlightsDialog } from './highlights-dialog.tsx';

function applyHighlights(): void {
  for (const { feed } of tabs.state.list) feed.setRules(workspace.state.highlights);
}

registerTabCommands({ highlights: () => highlightsDialog.show() });
registerTabDialog(highlightsDialog, HighlightsDialog);

workspace.subscribe(applyHighlights);
tabs.subscribe(applyHighlights);
