import { SEVERITY_TERMS, type LevelCounts } from '../../../../shared/api/stats-model.ts';
import { compileSummaryCount, type Filter } from '../../core/scan/filter.ts';
import { countMatches } from '../../core/source/list-matches.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { SourceView } from '../../query/log/source-view.ts';
import { holdingFiles } from '../../query/select/parts.ts';
import type { View } from '../../query/view/view.ts';

/** For each term, its count in a source's first blocks, which growth no longer changes. */
const caches = new WeakMap<SourceView, Map<string, { blocks: number; count: number }>>();

/** Reads only the blocks that hold matches of the view, and that the index cannot count. */
async function countBlocks(view: SourceView, filter: Filter, first: number, until: number, signal: AbortSignal) {
  const { source, index } = view;
  const countBySummary = compileSummaryCount(filter);
  const toRead = new Set<number>();
  let known = 0;
  for (let block = first; block < until; block++) {
    if (view.isEmpty(block)) continue;
    // The last block may have grown since it was indexed.
    const summary = block < source.blockCount - 1 ? index.summaryOf(block) : null;
    const count = summary ? countBySummary(summary) : null;
    if (count === null) toRead.add(block);
    else known += count;
  }
  if (toRead.size === 0) return known;
  const range = { from: source.startOfBlock(first), until: source.startOfBlock(until) };
  return known + (await countMatches(source, filter, { ...range, skips: (block) => !toRead.has(block), signal }));
}

async function countInSource(view: View, own: SourceView, term: string, signal: AbortSignal): Promise<number> {
  const { source } = own;
  const filter = { ...view.filter, also: term };
  const cache = caches.get(own) ?? new Map<string, { blocks: number; count: number }>();
  // A new entry can make an old group match.
  if (!view.grouping) caches.set(own, cache);
  const cached = cache.get(term) ?? { blocks: 0, count: 0 };
  const stable = await timeSliced(() => source.blockOf(source.finder.stableOffset()), signal);
  const blocks = Math.max(cached.blocks, stable);
  const count = cached.count + (await countBlocks(own, filter, cached.blocks, blocks, signal));
  cache.set(term, { blocks, count });
  return count + (await countBlocks(own, filter, blocks, source.blockCount, signal));
}

/** The errors and warnings among a view's entries. */
export function countLevels(view: View, signal: AbortSignal): Promise<LevelCounts> {
  const shown = view.sources.filter(({ isHidden, source }) => !isHidden && source.size > 0);
  async function countOf(term: string): Promise<number> {
    let total = 0;
    for (const own of shown) total += await countInSource(view, own, term, signal);
    return total;
  }
  return holdingFiles(
    shown.map(({ source }) => ({ source })),
    async () => ({ error: await countOf(SEVERITY_TERMS.error), warn: await countOf(SEVERITY_TERMS.warn) }),
  );
}
