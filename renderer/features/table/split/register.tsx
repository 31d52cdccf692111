import { Rows2 } from 'lucide-react';
import { registerStoredState } from '../../../model/tab/tab-storage.ts';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { centre, toolbarIcons } from '../../layout/regions.tsx';
import { TablePanes } from './table-panes.tsx';

function SplitButton({ tab }: TabProps) {
  const isOpen = useStore(tab.split, ({ wholeLog }) => wholeLog !== null);
  return <CommandButton icon={Rows2} command="splitView" aria-pressed={isOpen} />;
}

registerTabCommands({ splitView: ({ split }) => (split.state.wholeLog ? split.close() : split.open()) });
registerStoredState('split', (tab) => tab.split);
centre.add(TablePanes, { order: 20 });
toolbarIcons.add(SplitButton, { order: 25 });
