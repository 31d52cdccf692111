import type { NumberSummary } from '../../../../shared/api/stats-model.ts';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { originOf } from '../../../../shared/stats/time-grid.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import type { Micros } from '../../../../shared/time/micros.ts';
import { fixParts, runOver } from '../../query/select/parts.ts';
import type { Selection } from '../../query/select/select-entries.ts';
import { GroupNumbers } from '../stats/group-numbers.ts';
import { NumberReader } from '../stats/number-reader.ts';
import { valueAt, ValueTable } from '../stats/value-table.ts';
import { checkBucketCount } from './count-every.ts';
import { POINT_LENGTH, type SeriesResult, type SeriesWork } from './series-task.ts';

export interface FiguresRequest extends Pick<SeriesWork, 'step' | 'of' | 'by' | 'patterns'> {
  /** Puts days at midnight. */
  zoneOffset: Micros;
  /** With `by`: only these values. By default, all. */
  only?: readonly FieldValue[];
  numberSlots?: number;
}

export interface FiguresRow {
  time: Micros;
  /** Set with `by`. */
  value?: FieldValue;
  count: number;
  numbers: NumberSummary | null;
}

export interface Figures {
  /** The selected entries that have a time, and those of them that have the field `by`. */
  entries: number;
  counted: number;
  hasNumbers: boolean;
  measured: NumberReader;
  /** False if the numbers had to be rounded by more than 1% to fit in memory. */
  arePercentilesClose: boolean;
  /** Every bucket from the earliest to the latest, and in each every value, the most frequent overall first. */
  rows(): Iterable<FiguresRow>;
}

/** A cell is a bucket of one series that has entries. These bounds keep a command under 400 MB. */
const MAX_CELLS = 500_000;
const MAX_SERIES = 1000;
const NUMBER_SLOTS = 2 ** 21;
const MAX_PERCENTILE_ERROR = 0.01;

/** Numbers the cells in the order in which they are met. */
class Cells {
  readonly values = new ValueTable();
  /** For each series, its cells by bucket. */
  readonly series: Map<number, number>[] = [];
  size = 0;
  first = Infinity;
  last = -Infinity;

  readonly #request: FiguresRequest;

  constructor(request: FiguresRequest) {
    this.#request = request;
    for (const value of request.only ?? []) this.values.addValue(value);
    this.values.counts.fill(0);
  }

  /** The series of each of a result's values; -1 for one that is left out. */
  seriesOf({ values }: SeriesResult): number[] {
    const { by, only } = this.#request;
    return Array.from({ length: values.size }, (_, index) => {
      if (only && this.values.indexOf(values, index) < 0) return -1;
      const series = this.values.addFrom(values, index);
      if (only || series < MAX_SERIES) return series;
      const problem = `The field ${by} has over ${describeCount(MAX_SERIES)} values, too many to count over time.`;
      throw new KerfError('usage', `${problem} Add --top 10, or narrow the query.`);
    });
  }

  cellOf(series: number, bucket: number): number {
    const cells = (this.series[series] ??= new Map());
    const known = cells.get(bucket);
    if (known !== undefined) return known;
    const { step, zoneOffset } = this.#request;
    this.first = Math.min(this.first, bucket);
    this.last = Math.max(this.last, bucket);
    checkBucketCount(this.first, this.last, originOf(zoneOffset), step);
    if (this.size === MAX_CELLS) {
      const problem = `Over ${describeCount(MAX_CELLS)} buckets have entries, too many to hold figures for.`;
      throw new KerfError('usage', `${problem} Give a longer --every, a shorter range, or with --by a lower --top.`);
    }
    cells.set(bucket, this.size);
    return this.size++;
  }
}

/**
 * Summarises a field's numbers in each step of time, for all entries or for each value of another field. If rounding
 * them to fit in memory costs more than 1%, a second pass finds the percentiles. `onPass` is called before each pass.
 */
export async function figuresEvery(
  selection: Selection,
  request: FiguresRequest,
  onPass = (): void => {},
): Promise<Figures> {
  const { step, of, by, patterns, numberSlots = NUMBER_SLOTS } = request;
  const origin = originOf(request.zoneOffset);
  const fixed = { ...selection, parts: fixParts(selection.parts) };
  const work: SeriesWork = { kind: 'series', filter: selection.filter, origin, step, of, by, patterns };
  const cells = new Cells(request);
  const measured = new NumberReader(of ?? '');
  const counts = new Float64Array(MAX_CELLS);
  let numbers = new GroupNumbers(numberSlots);
  let entries = 0;
  let counted = 0;
  let hasNumbers = false;

  function add(result: SeriesResult): void {
    const { points } = result;
    const seriesOfValue = cells.seriesOf(result);
    entries += result.length;
    for (const kind of result.kinds) measured.kinds.add(kind);
    for (let at = 0; at < points.length; at += POINT_LENGTH) {
      const value = points[at + 1]!;
      if (by !== undefined && value < 0) continue;
      counted++;
      const series = by === undefined ? 0 : seriesOfValue[value]!;
      if (series < 0) continue;
      const cell = cells.cellOf(series, points[at]!);
      counts[cell]!++;
      if (Number.isNaN(points[at + 2])) continue;
      hasNumbers = true;
      numbers.add(cell, points[at + 2]!);
    }
  }

  async function pass(): Promise<void> {
    onPass();
    entries = counted = 0;
    counts.fill(0, 0, cells.size);
    for await (const result of runOver(fixed, () => work)) add(result);
  }

  await pass();
  if (numbers.maxError > MAX_PERCENTILE_ERROR) {
    numbers = numbers.refined();
    await pass();
  }

  const order = by === undefined ? [0] : [...cells.values.top()].filter((series) => cells.series[series]);
  const summarise = numbers.summariser();
  return {
    entries,
    counted,
    hasNumbers,
    measured,
    arePercentilesClose: numbers.maxError <= MAX_PERCENTILE_ERROR,
    *rows() {
      for (let bucket = cells.first; bucket <= cells.last; bucket++) {
        for (const series of order) {
          const cell = cells.series[series]!.get(bucket);
          yield {
            time: origin + bucket * step,
            value: by === undefined ? undefined : valueAt(cells.values, series),
            count: cell === undefined ? 0 : counts[cell]!,
            numbers: cell === undefined ? null : summarise(cell),
          };
        }
      }
    },
  };
}
