import { useState, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { COMMANDS, type Command } from '../../../../shared/api/commands.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { isAvailable, runCommand } from '../../../platform/commands/commands.ts';
import { paletteSources, type PaletteItem } from '../../../platform/commands/palette-sources.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useOptionInSight } from '../../../ui/controls/use-option-in-sight.ts';
import { useStore } from '../../../ui/state/store.ts';
import { rank } from './rank.ts';

export const paletteDialog = new Overlay();

const PAGE_ITEMS = 10;

export const optionId = (index: number): string => `palette-option-${index}`;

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
  // A log that is still opening brings its commands.
  useStore(tabs);
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const items = rank(paletteItems(), text);
  useOptionInSight(optionId(active));

  function type(typed: string): void {
    setText(typed);
    setActive(0);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing || items.length === 0) return;
    if (event.key === 'Enter') run(items[active] ?? items[0]!);
    else if (event.key === 'ArrowDown') setActive((active + 1) % items.length);
    else if (event.key === 'ArrowUp') setActive((active + items.length - 1) % items.length);
    else if (event.key === 'PageDown') setActive(Math.min(active + PAGE_ITEMS, items.length - 1));
    else if (event.key === 'PageUp') setActive(Math.max(active - PAGE_ITEMS, 0));
    else return;
    event.preventDefault();
  }

  return { text, type, items, active, run, onKeyDown };
}
