import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { NO_LEVEL } from '../../../../shared/entry/level.ts';
import { ALL_LEVELS, levelSetsOf, type LevelSet } from '../../../../shared/query/level-sets.ts';
import { spanOfGrid, type TimeGrid } from '../../../../shared/stats/time-grid.ts';
import { EARLIEST, ENTRIES, LATEST, TIMED } from '../../core/blocks/block-summary.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { GroupedSource } from '../../query/groups/grouped-source.ts';
import { queryOf, type Filter } from '../../core/scan/filter.ts';
import type { SourceView } from '../../query/log/source-view.ts';
import { levelsInBlock, shareMatches } from './block-levels.ts';
import { BucketCounts } from './bucket-counts.ts';
import { addEstimatedEntries, estimatedTimes } from './probes.ts';
import { forEachBucketRow, type BucketsWork } from './buckets-task.ts';

/** A source as it was when a call began. The blocks from `stableBlocks` on may change as it grows. */
export interface Snapshot {
  view: SourceView;
  spec: SourceSpec;
  stableBlocks: number;
}

/** Blocks to read: `[first, until)` of a source, or with no `until` its trailing blocks, which may still change. */
export interface Gap {
  snapshot: Snapshot;
  first: number;
  until: number | null;
}

export interface Estimate {
  counts: BucketCounts;
  gaps: Gap[];
  /** The blocks that the index or the view's scan has yet to reach, and all blocks. */
  waiting: number;
  blocks: number;
}

interface SourceCounts {
  /** The blocks whose entries are in the layer's own counts. */
  read: Set<number>;
  end: { spec: SourceSpec; rows: Float64Array } | null;
}

const EVERY_ENTRY: Filter = { query: '', range: null };
const MAX_BLOCKS_A_GAP = 16;

function addGap(gaps: Gap[], snapshot: Snapshot, block: number): void {
  const last = gaps.at(-1);
  if (last?.snapshot === snapshot && last.until === block && block - last.first < MAX_BLOCKS_A_GAP) last.until++;
  else gaps.push({ snapshot, first: block, until: block + 1 });
}

/**
 * Counts over time in buckets of one length, of all entries or of a view's matches. A block that lies within one bucket,
 * and whose levels the index tells, is counted anew for each answer. Any other is read once, and its counts are kept.
 */
export class Layer {
  readonly #filter: Filter | null;
  /** The levels that a counted entry may have. */
  readonly #levels: LevelSet;
  /** Wider than requested, so that it can be reused when the log grows or the user pans. */
  readonly #kept: BucketCounts;
  readonly #states = new Map<object, SourceCounts>();

  /** Without a filter it counts all entries. A filter must be the view's. */
  constructor({ from, step, count }: TimeGrid, filter: Filter | null) {
    this.#filter = filter;
    this.#levels = filter ? levelSetsOf(queryOf(filter)).may : ALL_LEVELS;
    const margin = Math.max(count, 512);
    this.#kept = new BucketCounts({ from: from - margin * step, step, count: count + 2 * margin });
  }

  /** Whether its cached counts can be reused for these buckets and sources. */
  isReusableFor(grid: TimeGrid, snapshots: readonly Snapshot[]): boolean {
    const { step } = this.#kept.grid;
    const own = spanOfGrid(this.#kept.grid);
    const requested = spanOfGrid(grid);
    const keys = new Set(snapshots.map((snapshot) => this.#keyOf(snapshot)));
    const fits = step === grid.step && (requested.from - own.from) % step === 0;
    return (
      fits &&
      own.from <= requested.from &&
      own.until >= requested.until &&
      [...this.#states.keys()].every((key) => keys.has(key))
    );
  }

  /** The counts as far as they are known, and what must be read to make them exact. */
  estimate(grid: TimeGrid, snapshots: readonly Snapshot[]): Estimate {
    const estimate: Estimate = { counts: new BucketCounts(grid), gaps: [], waiting: 0, blocks: 0 };
    const shift = Math.round((this.#kept.grid.from - grid.from) / grid.step);
    estimate.counts.addAll(this.#kept);
    for (const snapshot of snapshots) {
      const { read, end } = this.#stateOf(snapshot);
      estimate.blocks += snapshot.stableBlocks + 1;
      const { isDeferred } = snapshot.view.index;
      if (isDeferred && !this.#filter) {
        addEstimatedEntries(snapshot.view, estimate.counts);
        continue;
      }
      if (end?.spec === snapshot.spec)
        forEachBucketRow(end.rows, (bucket, level, count) => estimate.counts.add(bucket + shift, level, count));
      else estimate.gaps.push({ snapshot, first: snapshot.stableBlocks, until: null });
      if (isDeferred) this.#estimateUnindexed(snapshot, estimate);
      for (let block = 0; block < snapshot.stableBlocks && !isDeferred; block++)
        if (!read.has(block)) this.#estimateBlock(snapshot, block, estimate);
    }
    return estimate;
  }

  async read({ snapshot, first, until }: Gap, signal: AbortSignal): Promise<void> {
    const { view, spec } = snapshot;
    const { source } = view;
    const endOffset = until === null ? spec.extent.size : source.startOfBlock(until);
    const rows = await this.#countRange(snapshot, source.startOfBlock(first), endOffset, signal);
    // The next call may be reading the same blocks by now.
    throwIfCancelled(signal);
    const state = this.#stateOf(snapshot);
    if (until === null) return void (state.end = { spec, rows });
    forEachBucketRow(rows, (bucket, level, count) => this.#kept.add(bucket, level, count));
    for (let block = first; block < until; block++) state.read.add(block);
  }

  /** Returns rows in the layout of the buckets task. A group counts once, at its first entry. */
  async #countRange({ view, spec }: Snapshot, from: number, until: number, signal: AbortSignal): Promise<Float64Array> {
    const { from: origin, step } = this.#kept.grid;
    if (!this.#filter || !(view instanceof GroupedSource)) {
      const work: BucketsWork = { kind: 'buckets', filter: this.#filter ?? EVERY_ENTRY, origin, step };
      return view.source.tasks.run(work, from, until, signal, 'background', spec);
    }
    const rows: number[] = [];
    for await (const groups of view.groups({ from, until, signal }))
      for (const { entries, level } of groups)
        if (!Number.isNaN(entries[0]!.time)) rows.push(Math.floor((entries[0]!.time - origin) / step), level, 1);
    return Float64Array.from(rows);
  }

  /** The object that is replaced when the source's counts become invalid. */
  #keyOf({ view }: Snapshot): object {
    return this.#filter ? view : view.index;
  }

  #stateOf(snapshot: Snapshot): SourceCounts {
    const key = this.#keyOf(snapshot);
    if (!this.#states.has(key)) this.#states.set(key, { read: new Set(), end: null });
    return this.#states.get(key)!;
  }

  #estimateBlock(snapshot: Snapshot, block: number, estimate: Estimate): void {
    const { counts, gaps } = estimate;
    const matches = this.#filter ? snapshot.view.scannedCount(block) : undefined;
    const summary = matches === 0 ? null : snapshot.view.index.summaryOf(block);
    if (matches === 0 || summary?.[TIMED] === 0) return;
    if (matches === null || !summary) return void estimate.waiting++;

    const earliest = summary[EARLIEST]!;
    const latest = summary[LATEST]!;
    const bucket = counts.bucketOf(earliest);
    const isInOne = bucket === counts.bucketOf(latest);
    if (isInOne && (bucket < 0 || bucket === counts.grid.count))
      return counts.add(bucket, NO_LEVEL, matches ?? summary[TIMED]!);

    const candidates = levelsInBlock(summary, this.#levels);
    const byLevel = matches === undefined ? { counts: candidates, isExact: true } : shareMatches(candidates, matches);
    for (const [level, count] of byLevel.counts.entries()) {
      if (count > 0 && isInOne) counts.add(bucket, level, count);
      else if (count > 0) counts.spread(earliest, latest, level, count);
    }
    // A group's level may come from an entry in another block.
    const hasExactLevels = byLevel.isExact && !(this.#filter && snapshot.view instanceof GroupedSource);
    if (isInOne && hasExactLevels && summary[TIMED] === summary[ENTRIES]) return;
    addGap(gaps, snapshot, block);
  }

  /** The matches that the view's scan has found so far. It has fetched them, so reading them again is cheap. */
  #estimateUnindexed(snapshot: Snapshot, { counts, gaps }: Estimate): void {
    const { view, stableBlocks } = snapshot;
    const { read } = this.#stateOf(snapshot);
    const timeAt = estimatedTimes(view);
    for (let block = 0; block < stableBlocks; block++) {
      const matches = view.scannedCount(block);
      if (!matches || read.has(block)) continue;
      const time = timeAt(view.source.startOfBlock(block));
      if (!Number.isNaN(time)) counts.add(counts.bucketOf(time), NO_LEVEL, matches);
      addGap(gaps, snapshot, block);
    }
  }
}
