import { COMMANDS, type Command } from '../../../../shared/api/commands.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { runCommand } from '../../../platform/commands/commands.ts';
import { Registry } from '../../../platform/registry.ts';

export interface MenuItem {
  title: string;
  chord?: string;
  run(): unknown;
}

/**
 * What can be done with the current entry; null where an item does not apply. Each is asked as the menu opens, and must
 * take the selected text then, since the menu's focus may clear it.
 */
export const rowMenuItems = new Registry<(tab: Tab) => MenuItem | null>();

export function commandItem(command: Command, own: Partial<MenuItem> = {}): MenuItem {
  const { title, keys } = COMMANDS[command];
  return { title, chord: keys[0], run: () => runCommand(command), ...own };
}
