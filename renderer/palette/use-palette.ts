import { useState, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { screenState } from '../app/screen-state.ts';
import { useOptionInSight } from '../controls/use-option-in-sight.ts';
import { useStore } from '../state/store.ts';
import { tabs } from '../tabs/tabs.ts';
import { paletteItems, type PaletteItem } from './palette-items.ts';
import { rank } from './rank.ts';

const PAGE_ITEMS = 10;

export const optionId = (index: number): string => `palette-option-${index}`;

/** The palette must be gone first, as a command does nothing behind a dialog and may move the focus. */
function run(item: PaletteItem): void {
  flushSync(() => screenState.hide('palette'));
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
