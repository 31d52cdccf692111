import { flushSync } from 'react-dom';
import type { Command } from '../../shared/api/commands.ts';
import { askToAlert, listAlerts } from '../alerts/alerts.ts';
import { focusOn } from '../app/focus.ts';
import { screenState } from '../app/screen-state.ts';
import { askToOpen, openSample } from '../open/open-logs.ts';
import { copyCommand } from '../save/copy-command.ts';
import { askToSave } from '../save/save-slice.ts';
import { settings } from '../settings/settings.ts';
import { enterPane, togglePane } from '../side-panel/enter-pane.ts';
import { sidePanel } from '../side-panel/side-panel-state.ts';
import type { Tab } from '../tabs/tab.ts';
import { tabs } from '../tabs/tabs.ts';
import { timelineStrip } from '../timeline/timeline-state.ts';
import { CONTROL_ACTIONS } from './control-actions.ts';
import { withTimes } from './with-times.ts';

/** The actions that need an open log. */
const tabActions = new Set<() => void>();

function onTab(action: (tab: Tab) => unknown): () => void {
  const run = (): void => void (tabs.state.active && action(tabs.state.active));
  tabActions.add(run);
  return run;
}

const onTimedTab = (action: (tab: Tab) => void) => onTab(withTimes(action));

const controlActions = Object.fromEntries(
  Object.entries(CONTROL_ACTIONS).map(([name, action]) => [name, onTab(action)]),
) as Record<keyof typeof CONTROL_ACTIONS, () => void>;

const ACTIONS: Record<Command, () => void> = {
  ...controlActions,
  open: askToOpen,
  openSample,
  openFolder: () => screenState.show('open'),
  runCommand: () => screenState.show('command'),
  sources: onTab(() => screenState.show('sources')),
  saveSlice: onTab(askToSave),
  listen: () => screenState.show('listen'),
  sendTo: onTab((tab) => tab.filter.confirm() && screenState.show('sendTo')),
  export: onTab((tab) => tab.filter.confirm() && screenState.show('export')),
  copyCommand: onTab(copyCommand),
  closeTab: () => tabs.state.shown && tabs.close(tabs.state.shown),
  nextTab: () => tabs.step(1),
  previousTab: () => tabs.step(-1),
  filter: onTab(() => focusOn('filter')),
  find: onTab((tab) => tab.finder.open()),
  findNext: onTab((tab) => tab.finder.step('forward')),
  findPrevious: onTab((tab) => tab.finder.step('backward')),
  jumpToTime: onTimedTab(() => focusOn('jump')),
  chooseRange: onTimedTab(() => screenState.show('range')),
  goToLine: onTab(() => screenState.show('line')),
  back: onTab((tab) => tab.navigation.retrace('back')),
  forward: onTab((tab) => tab.navigation.retrace('forward')),
  bookmark: onTab((tab) => tab.bookmarks.toggle()),
  note: onTab((tab) => tab.bookmarks.annotate()),
  nextBookmark: onTab((tab) => tab.bookmarks.step('forward')),
  previousBookmark: onTab((tab) => tab.bookmarks.step('backward')),
  bookmarks: onTab(() => enterPane('bookmarks')),
  highlights: onTab(() => screenState.show('highlights')),
  savedQueries: onTab(() => screenState.show('queries')),
  follow: onTab((tab) => tab.follow.toggle()),
  showContext: onTab((tab) => tab.context.show()),
  hideContext: onTab((tab) => tab.context.hide()),
  elapsed: onTimedTab((tab) => tab.context.toggleElapsed()),
  elapsedFromHere: onTimedTab((tab) => tab.context.toggleOrigin()),
  everythingWith: onTab((tab) => tab.requests.showEverythingWith()),
  group: onTab(() => screenState.show('group')),
  makeField: onTab((tab) => tab.requests.askToExtract()),
  alert: onTab(askToAlert),
  activeAlerts: listAlerts,
  wrap: onTab(() => settings.change({ wrap: !settings.state.wrap })),
  timeline: onTimedTab(() => timelineStrip.toggle()),
  sidePanel: onTab(() => sidePanel.toggle()),
  patterns: onTab(() => togglePane('patterns')),
  whatChanged: onTimedTab(() => togglePane('changes')),
  entryPanel: onTab(() => screenState.showEntryPanel(screenState.state.entryPanel !== 'open')),
  theme: () => settings.nextTheme(),
  palette: () => screenState.show('palette'),
  shortcuts: () => screenState.show('shortcuts'),
};

export const isAvailable = (command: Command): boolean =>
  tabs.state.active !== null || !tabActions.has(ACTIONS[command]);

/** Does nothing behind a dialog. */
export function runCommand(command: Command): void {
  if (document.querySelector('dialog:modal')) return;
  flushSync(ACTIONS[command]);
  // It may have closed the panel that had the keyboard.
  if (document.activeElement === document.body) focusOn('table');
}
