// Patterns and changes for the window. They take their own query and range rather than a view, so that a list stays
// while the user clicks through its rows, each of which opens another view.
import type { ComparisonReport } from '../../../shared/api/comparison-model.ts';
import type { ViewSpec } from '../../../shared/api/model.ts';
import type { ChangeReport, PatternList, PatternRequest } from '../../../shared/api/pattern-model.ts';
import type { CallContext } from '../io/async/call-context.ts';
import { withEntryFilter } from '../query/view/entry-filter.ts';
import { compileSummaryCount, type Filter } from '../core/scan/filter.ts';
import { holdingFiles } from '../query/select/parts.ts';
import type { Part } from '../query/select/select-entries.ts';
import { assumedBytesOf, isBlockOutside } from '../core/index/assumed-range.ts';
import { timeSliced } from '../io/async/time-slicing.ts';
import { partialResults } from '../io/async/partial-results.ts';
import type { Log } from '../query/log/log.ts';
import { changeScope, findChanges } from './changes/find-changes.ts';
import { baselineRun, compareRuns } from './changes/runs/compare-runs.ts';
import { countPatterns } from './patterns/count-patterns.ts';
import { listPatterns, patternScope } from './patterns/list-patterns.ts';

/** The enabled sources, without the blocks that the index rules out. */
async function partsOf(log: Log, hidden: number[], filter: Filter, context: CallContext): Promise<Part[]> {
  const countBySummary = compileSummaryCount(filter);
  await log.whenDecompressed(context.signal, () => context.onProgress({ done: 0 }));
  const assumed = await timeSliced(
    () => log.indexes.map((index) => assumedBytesOf(index, filter.range)),
    context.signal,
  );
  return log.sources.flatMap((source, slot) => {
    if (hidden.includes(log.sourceSet.slots.all[slot]!.set.id)) return [];
    const index = log.indexes[slot]!;
    // The last block may have grown since it was indexed.
    const lastBlock = source.blockCount - 1;
    const skips = (block: number): boolean => {
      const summary = block < lastBlock ? index.summaryOf(block) : null;
      return summary ? countBySummary(summary) === 0 : isBlockOutside(index, block, assumed[slot] ?? null);
    };
    return [{ source, skips }];
  });
}

/** Returns a listener that periodically reports progress with a partial result. */
function reporter(context: CallContext): (done: number, soFar: () => unknown) => void {
  let latest = { done: 0, soFar: (): unknown => null };
  const report = partialResults(context, () => ({ done: latest.done, soFar: latest.soFar() }));
  return (done, soFar) => {
    latest = { done, soFar };
    report();
  };
}

async function patternsWithin(
  log: Log,
  filter: Filter,
  request: PatternRequest,
  context: CallContext,
): Promise<PatternList> {
  const { hidden = [], order, limit } = request;
  const scope = patternScope(await partsOf(log, hidden, filter, context), filter, context.signal);
  const report = reporter(context);
  return holdingFiles(scope.parts, async () => {
    const patternCounts = await countPatterns(scope, (done, soFar) =>
      report(done, () => {
        const partial = soFar();
        return partial && listPatterns(scope, partial, order, limit);
      }),
    );
    return listPatterns(scope, patternCounts, order, limit);
  });
}

export const patternsOfLog = (log: Log, request: PatternRequest, context: CallContext): Promise<PatternList> =>
  withEntryFilter(log, request, (filter) => patternsWithin(log, filter, request, context));

export function changesInLog(log: Log, request: ViewSpec, context: CallContext): Promise<ChangeReport> {
  const { range, hidden = [] } = request;
  return withEntryFilter(log, { ...request, range: null }, async (filter) => {
    const scope = changeScope(await partsOf(log, hidden, filter, context), { ...filter, range }, context.signal);
    return holdingFiles(scope.parts, () => findChanges(scope, reporter(context)));
  });
}

/** Entries are compared one by one, so a grouping does not apply. */
export async function compareWithLogs(
  log: Log,
  baselines: readonly Log[],
  { query, range, hidden = [] }: ViewSpec,
  context: CallContext,
): Promise<ComparisonReport> {
  const filter = { query, range };
  const runs = [{ name: log.name, parts: await partsOf(log, hidden, filter, context), filter }];
  for (const baseline of baselines)
    await baseline.whenDecompressed(context.signal, () => context.onProgress({ done: 0 }));
  const all = [...runs, ...baselines.map(({ name, sources }) => baselineRun(name, sources, filter))];
  const report = reporter(context);
  const options = { signal: context.signal, onDone: (done: number) => report(done, () => null) };
  return holdingFiles(
    all.flatMap(({ parts }) => parts),
    () => compareRuns(all, options),
  );
}
