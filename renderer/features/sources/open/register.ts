import { onLogOpened, tabs } from '../../../model/tabs/tabs.ts';
import { registerCommands } from '../../../platform/commands/commands.ts';
import { paletteSources, type PaletteItem } from '../../../platform/commands/palette-sources.ts';
import { onReady } from '../../../platform/startup.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { registerDialog, windowLayers } from '../../layout/regions.tsx';
import { DropHint, watchDrops } from './drop.tsx';
import { MergeDialog } from './merge-dialog.tsx';
import { mergeDialog } from './merge-prompt.ts';
import { OpenDialog } from './open-dialog.tsx';
import { openLaunches } from './open-launch.ts';
import { askToOpen, openDialog, openSample } from './open-logs.ts';
import { describePath } from './places.ts';
import { Welcome } from './welcome.tsx';

function recentItems(): PaletteItem[] {
  return settings.state.recentPaths
    .filter((path) => !tabs.state.slots.some(({ files }) => files.paths.join() === path))
    .map((path) => ({ title: describePath(path).name, detail: 'Recent', run: () => void tabs.open([path]) }));
}

registerCommands({
  open: askToOpen,
  openFolder: () => openDialog.show(),
  openRemote: () => openDialog.show('ssh://'),
  openSample,
});
paletteSources.add(recentItems, { order: 50 });

registerDialog(openDialog, OpenDialog);
registerDialog(mergeDialog, MergeDialog);
windowLayers.add(Welcome);
windowLayers.add(DropHint);

onReady.add(openLaunches);
onReady.add(watchDrops);
onLogOpened.add(() => openDialog.hide());
