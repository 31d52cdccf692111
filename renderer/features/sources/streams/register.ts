import type { Tab } from '../../../model/tab/tab.ts';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { registerCommands } from '../../../platform/commands/commands.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError, notify } from '../../../platform/stores/notices.ts';
import { registerDialog, strips } from '../../layout/regions.tsx';
import { sourceKinds } from '../open/open-logs.ts';
import { CommandDialog } from './command-dialog.tsx';
import { ContainerStrip } from './container-strip.tsx';
import { StreamStrips } from './stream-strips.tsx';
import { commandDialog } from './use-command-form.ts';

function controlCommands({ id, log }: Tab, action: 'stop' | 'restart'): void {
  const sets = log.state.sets.flatMap(({ stream }, set) => (stream?.command ? [set] : []));
  if (sets.length === 0) notify('This tab has no command.');
  for (const set of sets) engine.call('controlStream', { log: id, set, action }).catch(reportError);
}

registerCommands({ runCommand: () => commandDialog.show() });
registerTabCommands({
  stopCommand: (tab) => controlCommands(tab, 'stop'),
  restartCommand: (tab) => controlCommands(tab, 'restart'),
});

registerDialog(commandDialog, CommandDialog);
sourceKinds.add({ command: 'runCommand', dialog: commandDialog }, { order: 10 });
strips.add(StreamStrips, { order: 10 });
strips.add(ContainerStrip, { order: 10 });
