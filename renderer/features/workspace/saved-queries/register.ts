import type { Tab } from '../../../model/tab/tab.ts';
import { ofActiveTab, registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { paletteSources, type PaletteItem } from '../../../platform/commands/palette-sources.ts';
import { workspace } from '../../../platform/stores/workspace.ts';
import { registerTabDialog } from '../../layout/regions.tsx';
import { queriesDialog, QueriesDialog } from './queries-dialog.tsx';

function savedQueryItems(tab: Tab): PaletteItem[] {
  return workspace.state.queries.map(({ name, query }) => ({
    title: name,
    detail: 'Saved query',
    run: () => tab.filter.replace(query),
  }));
}

registerTabCommands({ savedQueries: () => queriesDialog.show() });
paletteSources.add(ofActiveTab(savedQueryItems), { order: 10 });
registerTabDialog(queriesDialog, QueriesDialog);
