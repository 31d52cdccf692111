import { registerStoredState } from '../../../model/tab/tab-storage.ts';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { toolbarIcons } from '../../layout/regions.tsx';
import { columnsOf } from './columns.ts';
import { ColumnsMenu, columnsPopover } from './columns-menu.tsx';

registerStoredState('columns', columnsOf);
registerTabCommands({ columns: () => columnsPopover.show() });
toolbarIcons.add(ColumnsMenu, { order: 40 });
