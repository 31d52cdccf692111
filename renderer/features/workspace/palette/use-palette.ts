import { useState, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { COMMANDS, type Command } from '../../../../shared/api/commands.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { isAvailable, runCommand } from '../../../platform/commands/commands.ts';
import { paletteSources, type PaletteItem } from '../../../platform/commands/palette-sources.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useListbox } from '../../../ui/controls/use-listbox.ts';
import { useStore } from '../../../ui/state/store.ts';
import { rank } from './rank.ts';

export const paletteDialog = new Overlay();

function availableCommands(): PaletteItem[] {
  return (Object.keys(COMMANDS) as Command[])
    .filter((command) => command !== 'palette' && isAvailable(command))
    .map((command) => {
      const { title, keys }: { title: string; keys: readonly string[] } = COMMANDS[command];
      return { title, chord: keys[0], run: () => runCommand(command) };
    });
}

/** Every command that can run now, and then the things that the user has named or opened. */
const paletteItems = (): PaletteItem[] => [
  ...availableCommands(),
  ...paletteSources.items.flatMap((itemsOf) => itemsOf()),
];

/** The palette must be gone first, as a command does nothing behind a dialog and may move the focus. */
function run(item: PaletteItem): void {
  flushSync(() => paletteDialog.hide());
  item.run();
}

export function usePalette() {
  // Re-render when a log finishes opening, since that makes more commands available.
  useStore(tabs);
  const [text, setText] = useState('');
  const items = rank(paletteItems(), text);
  const listbox = useListbox(items.length, 0);

  function type(typed: string): void {
    setText(typed);
    listbox.reset();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const item = items[listbox.active];
    if (event.key !== 'Enter' || event.nativeEvent.isComposing || !item) return listbox.onKeyDown(event);
    event.preventDefault();
    run(item);
  }

  return { text, type, items, listbox, run, onKeyDown };
}
