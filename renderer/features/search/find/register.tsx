import { Search } from 'lucide-react';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { centre, toolbarIcons } from '../../layout/regions.tsx';
import { scrollbarMarks } from '../../table/grid/scrollbar-marks.tsx';
import { closedByEscape } from '../../table/grid/table-keys.ts';
import { FindBar } from './find-bar.tsx';
import { finderOf } from './finder.ts';
import { MatchMarks } from './match-count.tsx';

registerTabCommands({
  find: (tab) => finderOf(tab).open(),
  findNext: (tab) => finderOf(tab).step('forward'),
  findPrevious: (tab) => finderOf(tab).step('backward'),
});

centre.add(FindBar, { order: 10 });
toolbarIcons.add(() => <CommandButton icon={Search} command="find" />, { order: 10 });
scrollbarMarks.add(MatchMarks);
closedByEscape.add({ isOpen: (tab) => finderOf(tab).state.open, close: (tab) => finderOf(tab).close() });
