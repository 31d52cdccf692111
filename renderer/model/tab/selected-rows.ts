import { isAbove, rangesOf, rowsWithCursors } from '../../../shared/api/cursor.ts';
import type { Row } from '../../../shared/api/model.ts';
import { KerfError } from '../../../shared/errors.ts';
import { engine } from '../../platform/engine/connection.ts';
import type { Tab } from './tab.ts';

/** Most ranges of a selection are single rows. */
const PAGE_ROWS = 16;

/** The selected rows in the view's order, loaded or not. Null if there are more than `maxRows`. */
export async function readSelectedRows({ selection, view }: Tab, maxRows: number): Promise<Row[] | null> {
  const { run, current } = selection.state;
  const { scan } = view.state;
  if (!run || !scan) return current ? [current] : [];
  const selected: Row[] = [];
  for (const range of rangesOf(run)) {
    for (let from = range.from; ;) {
      const page = await engine.call('readRows', { view: scan.id, from, direction: 'forward', count: PAGE_ROWS });
      const inside = rowsWithCursors(page).filter((row) => isAbove(row, range.until));
      if (selected.push(...inside) > maxRows) return null;
      if (inside.length < page.rows.length || page.beyond === 'edge') break;
      if (page.beyond === 'pending')
        throw new KerfError('failure', 'The selection is still being searched. Try again when that is done.');
      from = page.end;
    }
  }
  return selected;
}
