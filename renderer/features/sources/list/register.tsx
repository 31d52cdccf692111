import type { Tab } from '../../../model/tab/tab.ts';
import { ofActiveTab, registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { paletteSources, type PaletteItem } from '../../../platform/commands/palette-sources.ts';
import { useStore } from '../../../ui/state/store.ts';
import { counted } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { registerTabDialog, statusItems, strips } from '../../layout/regions.tsx';
import { SourceStrip } from './source-strip.tsx';
import { switchSets } from './sources.ts';
import { SourcesDialog, sourcesDialog } from './sources-dialog.tsx';

function sourceItems(tab: Tab): PaletteItem[] {
  const { sets } = tab.log.state;
  if (sets.length < 2) return [];
  const hidden = new Set(tab.view.state.hidden);
  return sets.map(({ name }, set) => ({
    title: `Switch ${hidden.has(set) ? 'on' : 'off'} ${name}`,
    detail: 'Source',
    run: () => switchSets(tab, [set], hidden.has(set)),
  }));
}

function NoteCount({ tab }: TabProps) {
  const { notes } = useStore(tab.log);
  if (notes.length === 0) return null;
  return (
    <button className="status-button" title={notes.join('\n')} onClick={() => sourcesDialog.show()}>
      {counted(notes.length, 'note', 'notes')}
    </button>
  );
}

registerTabCommands({ sources: () => sourcesDialog.show() });
paletteSources.add(ofActiveTab(sourceItems), { order: 30 });

registerTabDialog(sourcesDialog, SourcesDialog);
strips.add(SourceStrip, { order: 30 });
statusItems.add(NoteCount, { order: 20 });
