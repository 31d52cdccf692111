import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { runTask, notify } from '../../../platform/stores/notices.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import { columnsOf } from '../../table/columns/columns.ts';

export async function goToLine(tab: Tab, line: number, source: number): Promise<void> {
  const { view, navigation, folds } = tab;
  const { scan, query, range } = view.state;
  if (!scan) return;
  const number = writeCount(line);
  const landing = await runTask(
    `Counting up to line ${number}`,
    (options) => engine.call('locate', { view: scan.id, target: { kind: 'line', line, source } }, options),
    navigation.begin(),
  );
  if (!landing) return;
  navigation.leave();
  columnsOf(tab).show('line', true);
  navigation.land(landing.cursor, (row, past) => {
    const start = row.line ?? line;
    if (past) notify(`Nothing is shown at or after line ${number}. This is the last entry.`);
    else if (row.source !== source) notify(`Line ${number} of that file is not shown. This is the next entry.`);
    else if (start < line) folds.unfold(row, true);
    else if (start > line && (query || range)) notify(`Line ${number} is filtered out. This is the next match.`);
  });
}
