import { setTimeout as pause } from 'node:timers/promises';
import { throwIfCancelled } from '../../../shared/cancellation.ts';
import { LEVEL_CODES } from '../../../shared/entry/level.ts';
import { KerfError } from '../../../shared/errors.ts';
import type { Timeline, TimelineRequest } from '../../../shared/stats/model.ts';
import { gridOver, spanOfGrid, type TimeSpan } from '../../../shared/stats/time-grid.ts';
import { inTurns } from '../bytes/in-turns.ts';
import type { CallContext } from '../call-context.ts';
import { settledOffset } from '../stats/settled-offset.ts';
import { NewestCall } from '../stats/newest-call.ts';
import type { Log } from '../view/log.ts';
import type { View } from '../view/view.ts';
import { Layer, type Gap, type Snapshot, type Estimate } from './layer.ts';
import { spansOf } from './usual-span.ts';

const MOST_BUCKETS = 2000;
/** The first round is short, so that the index's figures show at once; an answer that comes within it has no partial one. */
const FIRST_ROUND_MILLISECONDS = 40;
const ROUND_MILLISECONDS = 150;

/** The counts of all entries outlive a view, so typing a query does not count them again. */
const ofLogs = new WeakMap<Log, { newest: NewestCall; layer: Layer | null }>();
const ofViews = new WeakMap<View, Layer>();
const snapshots = new WeakMap<object, Snapshot>();

function snapshotsOf(view: View): Snapshot[] {
  const shown = view.sources.filter(({ isHidden, source }) => !isHidden && source.parser.timed && source.size > 0);
  return shown.map((sourceView) => {
    const { source } = sourceView;
    const known = snapshots.get(sourceView);
    if (known?.spec === source.spec) return known;
    const settledBlocks = Math.max(known?.settledBlocks ?? 0, source.blockOf(settledOffset(source)));
    const snapshot = { view: sourceView, spec: source.spec, settledBlocks };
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
  await Promise.all(Array.from({ length: gaps[0]!.gap.snapshot.view.source.capacity }, readOn));
}

function describe([all, matching]: Estimate[], spans: Pick<Timeline, 'usual' | 'whole'>, exact: boolean): Timeline {
  const { counts } = all!;
  const inBuckets = (countAt: (bucket: number) => number): number[] =>
    Array.from({ length: counts.grid.count }, (_, bucket) => Math.round(countAt(bucket)));
  const levels = Array.from({ length: LEVEL_CODES }, (_, level) => inBuckets((bucket) => counts.at(bucket, level)));
  return {
    ...counts.grid,
    ...spans,
    levels: levels.map((row) => (row.some((count) => count > 0) ? row : [])),
    matches: matching ? inBuckets((bucket) => matching.counts.totalAt(bucket)) : null,
    earlier: Math.round(counts.totalAt(-1)),
    later: Math.round(counts.totalAt(counts.grid.count)),
    exact,
  };
}

/** Whether entries were found beyond all times known so far, which the index is about to report. */
function awaitsWiderSpan({ counts }: Estimate, whole: TimeSpan, sources: Snapshot[]): boolean {
  const { from, until } = spanOfGrid(counts.grid);
  const isTooNarrow =
    (whole.from >= from && counts.totalAt(-1) > 0) || (whole.until <= until && counts.totalAt(counts.grid.count) > 0);
  return isTooNarrow && sources.some(({ view }) => !view.index.isComplete);
}

function checkRequest({ span, mostBuckets, zoneOffset }: TimelineRequest): void {
  const isSound = mostBuckets >= 1 && mostBuckets <= MOST_BUCKETS && Number.isInteger(zoneOffset);
  if (!isSound || (span && !(span.until > span.from && Number.isFinite(span.until - span.from))))
    throw new KerfError('usage', `A timeline has 1 to ${MOST_BUCKETS} buckets, and its span ends after it begins.`);
}

/** Works in rounds, each of which sends what is known so far, until the counts of the log as it was at the start are exact. */
export function countTimeline(view: View, request: TimelineRequest, context: CallContext): Promise<Timeline | null> {
  checkRequest(request);
  const kept = ofLogs.get(view.log) ?? { newest: new NewestCall(), layer: null };
  ofLogs.set(view.log, kept);
  return kept.newest.run(context.signal, async (signal) => {
    const takeSnapshots = (): Promise<Snapshot[]> => inTurns(() => snapshotsOf(view), signal);
    let sources = await takeSnapshots();
    // A new entry can make an old request match.
    if (view.grouping) ofViews.delete(view);
    for (let round = 0, reportAt = performance.now() + FIRST_ROUND_MILLISECONDS; ; round++) {
      throwIfCancelled(signal);
      if (sources.some((snapshot) => !view.sources.includes(snapshot.view))) sources = await takeSnapshots();
      const error = sources.map((snapshot) => snapshot.view.error ?? snapshot.view.index.error).find(Boolean);
      if (error) throw error;
      const startedAt = performance.now();
      const shown = sources.map((snapshot) => snapshot.view);
      const spans = await inTurns(() => spansOf(shown), signal);
      throwIfCancelled(signal);
      if (!spans) return null;
      const grid = gridOver(request.span ?? spans.usual, request.mostBuckets, request.zoneOffset);
      if (!kept.layer?.serves(grid, sources)) kept.layer = new Layer(grid, null);
      if (view.query && !ofViews.get(view)?.serves(grid, sources)) ofViews.set(view, new Layer(grid, view.filter));
      const layers = view.query ? [kept.layer, ofViews.get(view)!] : [kept.layer];

      const estimates = layers.map((layer) => layer.estimate(grid, sources));
      const gaps = estimates.flatMap((estimate, index) => estimate.gaps.map((gap) => ({ layer: layers[index]!, gap })));
      const waiting = estimates.reduce((sum, estimate) => sum + estimate.waiting, 0);
      if (
        gaps.length + waiting === 0 &&
        !(request.span === null && awaitsWiderSpan(estimates[0]!, spans.whole, sources))
      )
        return describe(estimates, spans, true);

      const now = performance.now();
      if (now >= reportAt) {
        const unread = gaps.reduce((sum, { gap }) => sum + (gap.until === null ? 1 : gap.until - gap.first), 0);
        const done = 1 - (unread + waiting) / (estimates.length * estimates[0]!.blocks);
        context.onProgress({ done, soFar: describe(estimates, spans, false) });
        // An estimate of a huge log must not take more than a small share of the thread.
        reportAt = now + Math.max(ROUND_MILLISECONDS, 8 * (now - startedAt));
      }
      if (gaps.length > 0) await readGaps(gaps, reportAt, signal);
      else await pause(Math.min(reportAt - now, 5 * 2 ** round));
    }
  });
}
