import type { LogState } from '../../../../shared/api/model.ts';
import { LEVELS, codeOfLevel } from '../../../../shared/entry/level.ts';
import { BY_LEVEL, EARLIEST, ENTRIES, LATEST, LINES, STEPS_BACK, UNMATCHED } from '../blocks/block-summary.ts';
import type { BlockIndex } from './block-index.ts';

export type Totals = Pick<LogState, 'entries' | 'lines' | 'unmatched' | 'levels' | 'first' | 'last' | 'sorted'>;

/** Over all that is indexed so far. `sorted` says that each source is in order by itself. */
export function totalsOf(indexes: readonly BlockIndex[]): Totals {
  const summaries = indexes.map((index) => index.total());
  const sum = (column: number): number => summaries.reduce((total, summary) => total + summary[column]!, 0);
  const first = summaries.reduce((time, summary) => Math.min(time, summary[EARLIEST]!), Infinity);
  const last = summaries.reduce((time, summary) => Math.max(time, summary[LATEST]!), -Infinity);
  return {
    entries: sum(ENTRIES),
    lines: sum(LINES),
    unmatched: sum(UNMATCHED),
    levels: Object.fromEntries(
      LEVELS.map((level) => [level, sum(BY_LEVEL + codeOfLevel(level))]).filter(([, count]) => count !== 0),
    ),
    first: Number.isFinite(first) ? first : null,
    last: Number.isFinite(last) ? last : null,
    sorted: sum(STEPS_BACK) === 0,
  };
}
