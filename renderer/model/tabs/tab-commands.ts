import type { Command } from '../../../shared/api/commands.ts';
import { registerCommands } from '../../platform/commands/commands.ts';
import type { PaletteItem } from '../../platform/commands/palette-sources.ts';
import { notify } from '../../platform/stores/notices.ts';
import { isTimed } from '../log/log-state.ts';
import type { Tab } from '../tab/tab.ts';
import { tabs } from './tabs.ts';

type TabAction = (tab: Tab) => unknown;

/** For commands that act on the active tab. They are available only while there is one. */
export function registerTabCommands(actions: Partial<Record<Command, TabAction>>): void {
  const bound = Object.entries(actions).map(([command, action]) => [command, () => action(tabs.state.active!)]);
  registerCommands(Object.fromEntries(bound), () => tabs.state.active !== null);
}

/** For commands on the rows that the user is in, which in a split view may be either pane's. */
export function registerPaneCommands(actions: Partial<Record<Command, TabAction>>): void {
  const bound = Object.entries(actions).map(([command, action]) => [command, (tab: Tab) => action(tab.activePane)]);
  registerTabCommands(Object.fromEntries(bound));
}

/** Wraps an action that needs a log with timestamps. */
export function withTimestamps(action: TabAction): TabAction {
  return (tab) => (isTimed(tab.log.state) ? action(tab) : notify('This log has no timestamps.'));
}

/** For palette items that belong to the active tab. */
export function ofActiveTab(itemsOf: (tab: Tab) => PaletteItem[]): () => PaletteItem[] {
  return () => (tabs.state.active ? itemsOf(tabs.state.active) : []);
}
