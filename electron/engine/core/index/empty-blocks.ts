import { ALL_LEVELS, levelSetsOf } from '../../../../shared/query/level-sets.ts';
import { SUMMARY_LENGTH } from '../blocks/block-summary.ts';
import { compileSummaryCount, queryOf, type Filter } from '../scan/filter.ts';
import type { Source } from '../source/source.ts';
import { isWorthCaching, type BlockIndex } from './block-index.ts';

/** Gives a test for the blocks that hold no match for a filter, from `index` or else from the cached index. */
export async function knownEmptyBlocks(
  source: Source,
  filter: Filter,
  index?: BlockIndex,
): Promise<((block: number) => boolean) | undefined> {
  if (filter.range === null && levelSetsOf(queryOf(filter)).may === ALL_LEVELS) return undefined;
  const countBySummary = compileSummaryCount(filter);
  if (index) return (block) => countBySummary(index.summaryOf(block)!) === 0;
  if (!isWorthCaching(source)) return undefined;
  const rows = (await import('./index-cache.ts')).readCachedIndex(source);
  return (block) => block * SUMMARY_LENGTH < rows.length && countBySummary(rows.subarray(block * SUMMARY_LENGTH)) === 0;
}
