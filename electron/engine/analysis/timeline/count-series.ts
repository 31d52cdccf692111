// The window's chart of a numeric field.
import { isDeepStrictEqual } from 'node:util';
import { MAX_SERIES, type FieldSeries, type SeriesRequest } from '../../../../shared/api/stats-model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { binEdges } from '../../../../shared/stats/bin-edges.ts';
import { spanOfGrid } from '../../../../shared/stats/time-grid.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { compileSummaryCount, type Filter } from '../../core/scan/filter.ts';
import { EntryFinder } from '../../core/source/entry-finder.ts';
import { runInOrder } from '../../core/source/run-in-order.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { partialResults } from '../../io/async/partial-results.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { Log } from '../../query/log/log.ts';
import { holdingFiles, reportingShare, type FixedPart } from '../../query/select/parts.ts';
import type { View } from '../../query/view/view.ts';
import { countBy } from '../stats/count-by.ts';
import { GroupNumbers } from '../stats/group-numbers.ts';
import { NumberReader } from '../stats/number-reader.ts';
import { ValueTable } from '../stats/value-table.ts';
import { POINT_LENGTH, type SeriesResult, type SeriesWork } from './series-task.ts';

const NUMBER_SLOTS = 2 ** 21;

/** How far a source has been read, and what its trailing entries gave, which may change as it grows. */
interface Progress {
  spec: SourceSpec;
  stableUntil: number;
  trailing: SeriesResult;
}

/** The numbers of each series in each bucket. The last series takes the entries with any other value, or none. */
class SeriesTally {
  readonly read = new Map<object, Progress>();

  readonly #request: SeriesRequest;
  readonly #values: readonly FieldValue[];
  readonly #table = new ValueTable();
  readonly #numbers = new GroupNumbers(NUMBER_SLOTS);
  readonly #counts: Float64Array;
  readonly #measured: NumberReader;

  constructor(request: SeriesRequest, values: readonly FieldValue[]) {
    this.#request = request;
    this.#values = values;
    for (const value of values) this.#table.addValue(value);
    this.#counts = new Float64Array((values.length + 1) * request.grid.count);
    this.#measured = new NumberReader(request.of);
  }

  add({ points, values, kinds }: SeriesResult): void {
    const { count } = this.#request.grid;
    const seriesOf = Array.from({ length: values.size }, (_, index) => this.#table.indexOf(values, index));
    for (const kind of kinds) this.#measured.kinds.add(kind);
    for (let at = 0; at < points.length; at += POINT_LENGTH) {
      const bucket = points[at]!;
      if (bucket < 0 || bucket >= count || !Number.isFinite(points[at + 2])) continue;
      const series = points[at + 1]! < 0 ? -1 : seriesOf[points[at + 1]!]!;
      const cell = (series < 0 ? this.#values.length : series) * count + bucket;
      this.#counts[cell]!++;
      this.#numbers.add(cell, points[at + 2]!);
    }
  }

  describe(): FieldSeries {
    const { grid } = this.#request;
    const sorted = this.#numbers.sorter();
    const summarise = this.#numbers.summariser(sorted);
    const cells = Array.from(this.#counts, (count, cell) => (count === 0 ? null : { count, ...summarise(cell)! }));
    const filled = cells.filter((cell) => cell !== null);
    const medians = filled.map(({ p50 }) => p50).sort((a, b) => a - b);
    const min = Math.min(...filled.map((cell) => cell.min));
    const max = Math.max(...filled.map((cell) => cell.max));
    const areIntegers = filled.every((cell) => [cell.min, cell.max, cell.sum].every(Number.isInteger));
    const p50 = medians[medians.length >> 1]!;
    const edges = Number.isFinite(max - min) ? binEdges({ min, max, p50, areIntegers }) : [];
    const heat = Array.from({ length: grid.count }, () => edges.slice(1).map(() => 0));
    for (const [cell, figures] of cells.entries()) {
      if (!figures || edges.length === 0) continue;
      const { numbers, counts } = sorted(cell);
      const bins = heat[cell % grid.count]!;
      for (let index = 0, bin = 0; index < numbers.length; index++) {
        while (bin + 1 < bins.length && numbers[index]! >= edges[bin + 1]!) bin++;
        bins[bin]! += counts[index]!;
      }
    }
    const series = [...this.#values.map((value) => ({ value })), {}].map((name, index) => ({
      ...name,
      buckets: cells.slice(index * grid.count, (index + 1) * grid.count),
    }));
    const { unit, units, isMixed } = this.#measured;
    return {
      grid,
      series: series.filter(({ buckets }) => buckets.some(Boolean)),
      edges,
      heat,
      unit: isMixed ? null : ((unit ?? units.named)?.symbol ?? null),
      isMixed,
      maxError: this.#numbers.maxError,
    };
  }
}

/** The last complete tally of each log. It outlives a view, so choosing a range reads nothing again. */
const ofLogs = new WeakMap<Log, { key: string; tally: SeriesTally }>();

/** The shown sources, without the blocks that the index rules out for the grid's span. */
function partsOf(view: View, filter: Filter, request: SeriesRequest): FixedPart[] {
  const countBySummary = compileSummaryCount({ ...filter, range: spanOfGrid(request.grid) });
  return view.sources.flatMap(({ source, index, isHidden }) => {
    // The last block may have grown since it was indexed.
    const lastBlock = source.blockCount - 1;
    const skips = (block: number): boolean => {
      const summary = block < lastBlock ? index.summaryOf(block) : null;
      return Boolean(summary && countBySummary(summary) === 0);
    };
    return isHidden ? [] : [{ source, spec: source.spec, skips }];
  });
}

/** Whether the tally can be continued: its sources are all still there, and their trailing entries are the same. */
async function isCurrent(tally: SeriesTally, parts: FixedPart[], work: SeriesWork, signal: AbortSignal) {
  const known = parts.filter(({ source }) => tally.read.has(source));
  if (known.length < tally.read.size) return false;
  for (const { source, spec } of known) {
    const { spec: before, stableUntil, trailing } = tally.read.get(source)!;
    if (spec === before) continue;
    if (spec.settingsId !== before.settingsId || spec.extent.size < before.extent.size) return false;
    const now = await source.tasks.run(work, stableUntil, before.extent.size, signal, 'urgent', spec);
    if (!isDeepStrictEqual(now, trailing)) return false;
  }
  return true;
}

async function catchUp(tally: SeriesTally, parts: FixedPart[], work: SeriesWork, context: CallContext): Promise<void> {
  const { signal } = context;
  const unread = parts.map((part) => ({ ...part, from: tally.read.get(part.source)?.spec.extent.size ?? 0 }));
  let done = 0;
  const onBytes = reportingShare(unread, (share) => (done = share));
  const report = partialResults(context, () => ({ done, soFar: tally.describe() }));
  for (const { source, ...range } of unread) {
    const { spec } = range;
    if (tally.read.get(source)?.spec === spec) continue;
    for await (const result of runInOrder(source, work, { ...range, signal, onBytes })) {
      tally.add(result);
      report();
    }
    const finder = new EntryFinder(spec);
    const stableUntil = await timeSliced(() => finder.stableOffset(), signal);
    const trailing = await source.tasks.run(work, stableUntil, spec.extent.size, signal, 'urgent', spec);
    tally.read.set(source, { spec, stableUntil, trailing });
  }
}

export async function countSeries(view: View, request: SeriesRequest, context: CallContext): Promise<FieldSeries> {
  const { grid, of, by } = request;
  const { signal } = context;
  const { log } = view;
  // The chart is where a range is chosen, so it shows what lies outside it too. Groups are known only within it.
  const { query, among } = view.filter;
  const filter = view.grouping ? view.filter : { query: request.query ?? query, range: null, among };
  const parts = partsOf(view, filter, request);
  const work: SeriesWork = { kind: 'series', filter, origin: grid.from, step: grid.step, of, by };
  const key = JSON.stringify([work, grid.count, log.generation]);
  const kept = view.grouping ? undefined : ofLogs.get(log);
  // It is put back only when complete, so that a cancelled call leaves nothing half counted.
  ofLogs.delete(log);

  async function commonValues(field: string): Promise<FieldValue[]> {
    const range = filter.range ?? spanOfGrid(grid);
    const counts = await countBy({ parts, filter: { ...filter, range }, signal }, { by: field, top: MAX_SERIES });
    return Array.from(counts.rows(), ({ value }) => value);
  }

  return holdingFiles(parts, async () => {
    const tally =
      kept?.key === key && (await isCurrent(kept.tally, parts, work, signal))
        ? kept.tally
        : new SeriesTally(request, by === undefined ? [] : await commonValues(by));
    await catchUp(tally, parts, work, context);
    throwIfCancelled(signal);
    ofLogs.set(log, { key, tally });
    return tally.describe();
  });
}
