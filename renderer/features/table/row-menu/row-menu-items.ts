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
 * The actions on the current entry; null where one does not apply. Each is called as the menu opens and must capture
 * the selected text then, since focusing the menu may clear it.
 */
export const rowMenuItems = new Registry<(tab: Tab) => MenuItem | null>();

export function commandItem(command: Command, own: Partial<MenuItem> = {}): MenuItem {
  const { title, keys } = COMMANDS[command];
  return { title, chord: keys[0], run: () => runCommand(command), ...own };
}
