import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { enterPane, sidePanes } from '../../layout/side-panel-state.ts';
import { fieldsPane } from './fields-pane.tsx';

registerTabCommands({ fields: () => enterPane(fieldsPane) });
sidePanes.add(fieldsPane, { order: 10 });
