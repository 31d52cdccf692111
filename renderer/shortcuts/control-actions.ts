// The commands that do what a button, a status item or a key of the table does, so that the palette reaches those too.
import { flushSync } from 'react-dom';
import type { Command } from '../../shared/api/commands.ts';
import { engine } from '../app/connection.ts';
import { focusOn } from '../app/focus.ts';
import { screenState } from '../app/screen-state.ts';
import { reportError, tell } from '../notices/notices.ts';
import { factOf, type FactName } from '../reading/facts.ts';
import { enterPane } from '../side-panel/enter-pane.ts';
import { syslogJobs } from '../syslog/syslog-jobs.ts';
import type { Tab } from '../tabs/tab.ts';
import { timelineStrip } from '../timeline/timeline-state.ts';
import { withTimes } from './with-times.ts';

type Action = (tab: Tab) => unknown;

const chooseFact =
  (name: FactName, otherwise = ''): Action =>
  ({ log }) =>
    factOf(name, log.state, null) ? screenState.show(name) : tell(otherwise);

const controlCommands =
  (action: 'stop' | 'restart'): Action =>
  ({ id, log }) => {
    const sets = log.state.sets.flatMap(({ stream }, set) => (stream?.command ? [set] : []));
    if (sets.length === 0) tell('This tab runs no command.');
    for (const set of sets) engine.call('controlStream', { log: id, set, action }).catch(reportError);
  };

function enterTimeline(): void {
  if (!timelineStrip.state.shown) flushSync(() => timelineStrip.toggle());
  focusOn('timeline');
}

function toggleFold({ selection, folds }: Tab): void {
  const row = selection.onScreen()?.row;
  if (row && !folds.unfold(row, !folds.isUnfolded(row))) tell('This entry has only one line.');
}

function toggleSalvage({ log, reading }: Tab): void {
  const { sets } = log.state;
  const salvage = sets.some(({ wishes }) => wishes.salvage) ? undefined : true;
  void reading.change([...sets.keys()], { salvage });
}

export const CONTROL_ACTIONS = {
  clearFilter: ({ filter }) => filter.replace(''),
  clearRange: ({ view }) => view.change({ range: null }),
  showErrors: ({ filter }) => filter.replace('level>=error'),
  showUnmatched: ({ filter }) => filter.replace('is:unmatched'),
  ungroup: ({ requests }) => requests.group(null),
  goToStart: ({ navigation }) => navigation.goToEdge('start', false),
  goToEnd: ({ navigation }) => navigation.goToEdge('end', false),
  fold: toggleFold,
  selectAll: ({ selection }) => selection.chooseAll(),
  copyEntries: ({ selection }) => selection.copy(),
  columns: () => screenState.show('columns'),
  fields: () => enterPane('fields'),
  enterTimeline: withTimes(enterTimeline),
  wholeTimeline: (tab) => tab.zoom.show(null),
  chooseFormat: chooseFact('format'),
  editFormat: () => screenState.show('formatEditor'),
  chooseEncoding: chooseFact('encoding'),
  chooseZone: chooseFact('zone', 'No stamp of this log leaves its zone open.'),
  chooseYear: chooseFact('year', 'No stamp of this log leaves its year open.'),
  chooseDayOrder: chooseFact('dayOrder', 'No date of this log leaves the order of day and month open.'),
  salvage: toggleSalvage,
  displayZone: withTimes(() => screenState.show('displayZone')),
  warnings: ({ log }) =>
    log.state.warnings.length > 0 ? screenState.show('warnings') : tell('There are no warnings.'),
  stopCommand: controlCommands('stop'),
  restartCommand: controlCommands('restart'),
  stopSyslog: (tab) => syslogJobs.stopAll(tab),
  listenAgain: (tab) => syslogJobs.listenAgain(tab),
} satisfies Partial<Record<Command, Action>>;
