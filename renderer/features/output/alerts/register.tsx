import { BellPlus } from 'lucide-react';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { registerCommands } from '../../../platform/commands/commands.ts';
import { onReady } from '../../../platform/startup.ts';
import { pinnedNotices, registerTabDialog, tabBarItems } from '../../layout/regions.tsx';
import { filterButtons } from '../../search/filter/filter-bar.tsx';
import { AlertDialog } from './alert-dialog.tsx';
import { AlertList } from './alert-list.tsx';
import { AlertNotices } from './alert-notices.tsx';
import { alertDialog, askToAlert, connectAlerts, listAlerts } from './alerts.ts';

registerCommands({ activeAlerts: listAlerts });
registerTabCommands({ alert: askToAlert });

registerTabDialog(alertDialog, AlertDialog);
tabBarItems.add(AlertList, { order: 10 });
pinnedNotices.add(AlertNotices);
filterButtons.add(() => <CommandButton icon={BellPlus} command="alert" />);

onReady.add(connectAlerts);
