import { Command } from 'lucide-react';
import { nameOfSlot, tabs } from '../../../model/tabs/tabs.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { registerCommands } from '../../../platform/commands/commands.ts';
import { paletteSources, type PaletteItem } from '../../../platform/commands/palette-sources.ts';
import { registerDialog, tabBarItems } from '../../layout/regions.tsx';
import { Palette } from './palette.tsx';
import { paletteDialog } from './use-palette.ts';

function otherTabs(): PaletteItem[] {
  const { slots, shown } = tabs.state;
  return slots
    .filter((slot) => slot !== shown)
    .map((slot) => ({ title: nameOfSlot(slot), detail: 'Tab', run: () => tabs.activate(slot) }));
}

registerCommands({ palette: () => paletteDialog.show() });
paletteSources.add(otherTabs, { order: 40 });

registerDialog(paletteDialog, Palette);
tabBarItems.add(() => <CommandButton icon={Command} command="palette" />, { order: 20 });
