import { flushSync } from 'react-dom';
import type { Tab } from '../../../model/tab/tab.ts';
import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { focusOn } from '../../../platform/focus.ts';
import { centre, toolbarIcons } from '../../layout/regions.tsx';
import { EDITOR_ID } from './sql-editor.tsx';
import { SqlButton, SqlPanel } from './sql-panel.tsx';
import { sqlOf } from './sql-state.ts';

function togglePanel(tab: Tab): void {
  const sql = sqlOf(tab);
  if (sql.state.isOpen) {
    sql.close();
    return focusOn('table');
  }
  flushSync(() => sql.open());
  const editor = document.getElementById(EDITOR_ID) as HTMLTextAreaElement;
  editor.focus();
  editor.select();
}

registerTabCommands({ sql: togglePanel });
centre.add(SqlPanel, { order: 60 });
toolbarIcons.add(SqlButton, { order: 45 });
