import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { registerCommands } from '../../../platform/commands/commands.ts';
import { registerDialog, strips } from '../../layout/regions.tsx';
import { sourceKinds } from '../open/open-logs.ts';
import { ListenDialog } from './listen-dialog.tsx';
import { syslogJobs } from './syslog-jobs.ts';
import { SyslogStrips } from './syslog-strips.tsx';
import { listenDialog } from './use-listen-form.ts';

registerCommands({ listen: () => listenDialog.show() });
registerTabCommands({
  stopSyslog: (tab) => syslogJobs.stopAll(tab),
  listenAgain: (tab) => syslogJobs.listenAgain(tab),
});

registerDialog(listenDialog, ListenDialog);
sourceKinds.add({ command: 'listen', dialog: listenDialog }, { order: 20 });
strips.add(SyslogStrips, { order: 20 });
