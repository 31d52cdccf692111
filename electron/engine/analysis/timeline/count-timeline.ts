import { setTimeout as pause } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { LEVEL_CODES } from '../../../../shared/entry/level.ts';
import type { Timeline, TimelineRequest } from '../../../../shared/api/stats-model.ts';
import { gridOver, spanOfGrid, type TimeGrid, type TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { LatestCall } from '../../io/async/latest-call.ts';
import type { Log } from '../../query/log/log.ts';
import type { View } from '../../query/view/view.ts';
import { Layer, type Gap, type Snapshot, type Estimate } from './layer.ts';
import { takeProbes } from './probes.ts';
import { spansOf } from './usual-span.ts';

/**
 * The first round is short, so that estimates from the index show at once. A count that finishes within it sends no
 * partial result.
 */
const FIRST_ROUND_MILLISECONDS = 40;
const ROUND_MILLISECONDS = 150;

interface LayerCache {
  newest: LatestCall;
  layer: Layer | null;
  ofViews: WeakMap<View, Layer>;
}

const emptyCache = (): LayerCache => ({ newest: new LatestCall(), layer: null, ofViews: new WeakMap() });

/** The counts of all entries outlive a view, so typing a query does not count them again. */
const ofLogs = new WeakMap<Log, LayerCache>();
const snapshots = new WeakMap<object, Snapshot>();

function snapshotsOf(view: View): Snapshot[] {
  const shown = view.sources.filter(({ isHidden, source }) => !isHidden && source.parser.timed && source.size > 0);
  return shown.map((sourceView) => {
    const { source } = sourceView;
    const known = snapshots.get(sourceView);
    if (known?.spec === source.spec) return known;
    const stableBlocks = Math.max(known?.stableBlocks ?? 0, source.blockOf(source.finder.stableOffset()));
    const snapshot = { view: sourceView, spec: source.spec, stableBlocks };
    snapshots.set(sourceView, snapshot);
    return snapshot;
  });
}

/** Reads gaps on all threads until none is left or the time is up. */
async function readGaps(gaps: { layer: Layer; gap: Gap }[], deadline: number, signal: AbortSignal): Promise<void> {
  let next = 0;
  async function readOn(): Promise<void> {
    while (next < gaps.length && (next === 0 || performance.now() < deadline)) {
      const { layer, gap } = gaps[next++]!;
      await layer.read(gap, signal);
    }
  }
  await Promise.all(Array.from({ length: gaps[0]!.gap.snapshot.view.source.tasks.capacity }, readOn));
}

function describe([all, matching]: Estimate[], spans: Pick<Timeline, 'usual' | 'whole'>, exact: boolean): Timeline {
  const { counts } = all!;
  const inBuckets = (countAt: (bucket: number) => number): number[] =>
    Array.from({ length: counts.grid.count }, (_, bucket) => Math.round(countAt(bucket)));
  const byLevel = (estimate: Estimate): number[][] =>
    Array.from({ length: LEVEL_CODES }, (_, level) => {
      const row = inBuckets((bucket) => estimate.counts.at(bucket, level));
      return row.some((count) => count > 0) ? row : [];
    });
  return {
    ...counts.grid,
    ...spans,
    levels: byLevel(all!),
    matches: matching ? inBuckets((bucket) => matching.counts.totalAt(bucket)) : null,
    ...(matching && { matchLevels: byLevel(matching) }),
    earlier: Math.round(counts.totalAt(-1)),
    later: Math.round(counts.totalAt(counts.grid.count)),
    exact,
  };
}

/** Whether entries were found outside the known time span, which the index is about to widen. */
function awaitsWiderSpan({ counts }: Estimate, whole: TimeSpan, sources: Snapshot[]): boolean {
  const { from, until } = spanOfGrid(counts.grid);
  const isTooNarrow =
    (whole.from >= from && counts.totalAt(-1) > 0) || (whole.until <= until && counts.totalAt(counts.grid.count) > 0);
  return isTooNarrow && sources.some(({ view }) => !view.index.isComplete);
}

/** The layer of all entries and, with a query, that of the view's matches. Each is cached while it can be reused. */
function layersFor(view: View, kept: LayerCache, grid: TimeGrid, sources: Snapshot[]): Layer[] {
  if (!kept.layer?.isReusableFor(grid, sources)) kept.layer = new Layer(grid, null);
  if (!view.query && !view.only) return [kept.layer];
  const { ofViews } = kept;
  if (!ofViews.get(view)?.isReusableFor(grid, sources)) ofViews.set(view, new Layer(grid, view.filter));
  return [kept.layer, ofViews.get(view)!];
}

/** The share of the blocks whose counts are exact. */
function shareDone(estimates: Estimate[]): number {
  const blocksOf = ({ first, until }: Gap): number => (until === null ? 1 : until - first);
  const missing = estimates.flatMap(({ gaps, waiting }) => [waiting, ...gaps.map(blocksOf)]);
  return 1 - missing.reduce((sum, blocks) => sum + blocks, 0) / (estimates.length * estimates[0]!.blocks);
}

/** Each round sends a partial result, until the counts of the log as it was at the start are exact. */
async function countInRounds(
  view: View,
  kept: LayerCache,
  request: TimelineRequest,
  { signal, onProgress }: CallContext,
): Promise<Timeline | null> {
  const takeSnapshots = (): Promise<Snapshot[]> => timeSliced(() => snapshotsOf(view), signal);
  let sources = await takeSnapshots();
  for (let round = 0, reportAt = performance.now() + FIRST_ROUND_MILLISECONDS; ; round++) {
    if (sources.some((snapshot) => !view.sources.includes(snapshot.view))) sources = await takeSnapshots();
    const shown = sources.map((snapshot) => snapshot.view);
    const error = shown.map((source) => source.error ?? source.index.error).find(Boolean);
    if (error) throw error;
    const isProbed = shown.some(({ index }) => index.isDeferred);
    if (isProbed) await takeProbes(shown, signal);
    const startedAt = performance.now();
    const spans = await timeSliced(() => spansOf(shown), signal);
    throwIfCancelled(signal);
    if (!spans) return null;

    const grid = gridOver(request.span ?? spans.usual, request.mostBuckets, request.zoneOffset);
    const layers = layersFor(view, kept, grid, sources);
    const estimates = layers.map((layer) => layer.estimate(grid, sources));
    const isExact = estimates.every(({ gaps, waiting }) => gaps.length + waiting === 0);
    // A deferred index may never start, so it is not waited for.
    if (isExact && isProbed) return { ...describe(estimates, spans, false), isProbed };
    if (isExact && !(request.span === null && awaitsWiderSpan(estimates[0]!, spans.whole, sources)))
      return describe(estimates, spans, true);

    const now = performance.now();
    if (now >= reportAt) {
      onProgress({ done: shareDone(estimates), soFar: describe(estimates, spans, false) });
      // An estimate of a huge log must not take more than a small share of the thread.
      reportAt = now + Math.max(ROUND_MILLISECONDS, 8 * (now - startedAt));
    }
    const gaps = estimates.flatMap((estimate, index) => estimate.gaps.map((gap) => ({ layer: layers[index]!, gap })));
    if (gaps.length > 0) await readGaps(gaps, reportAt, signal);
    else await pause(Math.min(reportAt - now, 5 * 2 ** round));
    throwIfCancelled(signal);
  }
}

/** For a count that must neither cancel the window's own nor replace its cache. */
export const countTimelineApart = (
  view: View,
  request: TimelineRequest,
  context: CallContext,
): Promise<Timeline | null> => countInRounds(view, emptyCache(), request, context);

export function countTimeline(view: View, request: TimelineRequest, context: CallContext): Promise<Timeline | null> {
  const kept = ofLogs.get(view.log) ?? emptyCache();
  ofLogs.set(view.log, kept);
  // A new entry can make an old group match.
  if (view.grouping) kept.ofViews.delete(view);
  return kept.newest.run(context.signal, (signal) => countInRounds(view, kept, request, { ...context, signal }));
}
