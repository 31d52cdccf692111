import { TOP } from '../../../../shared/api/cursor.ts';
import type { ViewSpec } from '../../../../shared/api/model.ts';
import type { Filter } from '../../core/scan/filter.ts';
import type { Log } from '../log/log.ts';
import { View } from './view.ts';

/** For a view that belongs to no session. */
const NO_ID = -1;

/** For work on single entries that has no view of its own. With a grouping, the entries of matching groups pass. */
export async function withEntryFilter<T>(log: Log, spec: ViewSpec, work: (filter: Filter) => Promise<T>): Promise<T> {
  const { query, range, hidden, grouping } = spec;
  if (!grouping || (query === '' && range === null)) return work({ query, range });
  const view = new View(NO_ID, log, { query, range, hidden, grouping }, TOP);
  try {
    return await work(view.filter);
  } finally {
    view.close();
  }
}
