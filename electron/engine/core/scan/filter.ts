import type { ViewSpec } from '../../../../shared/api/model.ts';
import { LEVEL_CODES } from '../../../../shared/entry/level.ts';
import { ALL_LEVELS, levelSetsOf } from '../../../../shared/query/level-sets.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import type { Query } from '../../../../shared/query/query.ts';
import { BY_LEVEL, EARLIEST, ENTRIES, LATEST, TIMED } from '../blocks/block-summary.ts';

/** A query and a range. An entry with no time lies in the range if the last timestamped entry above it does. */
export interface Filter extends ViewSpec {
  /** A second query that must hold too. */
  also?: string;
  /**
   * Only the listed entries match: those of a view's matching groups, or its bookmarks. `SourceTasks.run` hands their
   * offsets to each task.
   */
  among?: number;
  /** Set to look at lines that lack the query's literals too, since they may be in a format that is yet to be found. */
  readsAllLines?: boolean;
}

export function queryOf({ query, also = '' }: Filter): Query | null {
  const parts = [parseQuery(query), parseQuery(also)].filter((part) => part !== null);
  return parts.length > 1 ? { kind: 'and', parts } : (parts[0] ?? null);
}

export const passesAll = (filter: Filter): boolean =>
  filter.range === null && filter.among === undefined && queryOf(filter) === null;

/** Gives the number of a block's entries that match, where its summary determines that; else null. */
export function compileSummaryCount(filter: Filter): (summary: Float64Array) => number | null {
  const { range } = filter;
  const { may, must } = levelSetsOf(queryOf(filter));
  const from = range?.from ?? -Infinity;
  const until = range?.until ?? Infinity;
  const countOf = (summary: Float64Array, levels: number): number => {
    if (levels === ALL_LEVELS) return summary[ENTRIES]!;
    let count = 0;
    for (let code = 0; code < LEVEL_CODES; code++) if ((levels >> code) & 1) count += summary[BY_LEVEL + code]!;
    return count;
  };
  return (summary) => {
    const maxCount = countOf(summary, may);
    if (maxCount === 0) return 0;
    // An entry with no time may go with one in an earlier block.
    if (range && summary[TIMED] !== summary[ENTRIES]) return null;
    if (range && (summary[LATEST]! < from || summary[EARLIEST]! >= until)) return 0;
    const isInside = !range || (summary[EARLIEST]! >= from && summary[LATEST]! < until);
    return isInside && filter.among === undefined && countOf(summary, must) === maxCount ? maxCount : null;
  };
}
